package dev.afh.firmware.emulator;

import dev.afh.api.ConnectionEvent;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.nordic.NordicEvents;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Encodes the virtual controller's events, and holds back those that the host has masked. */
final class EventWriter {
  private final Consumer<Packet> out;
  private final BoardSettings.Firmware firmware;
  private final HostBuffers hostBuffers;

  // The specification's defaults. LE Meta is not among them.
  private long mask = 0x1FFF_FFFF_FFFFL;
  private long leMask = 0x1F;
  private boolean sendsReports;

  EventWriter(Consumer<Packet> out, BoardSettings.Firmware firmware) {
    this.out = out;
    this.firmware = firmware;
    hostBuffers = new HostBuffers(out);
  }

  /** The way of data to the host. */
  HostBuffers hostBuffers() {
    return hostBuffers;
  }

  void setMask(long newMask) {
    mask = newMask;
  }

  void setLeMask(long newMask) {
    leMask = newMask;
  }

  void setSendsReports(boolean enable) {
    sendsReports = enable;
  }

  void commandComplete(int opcode, int status, Bytes results) {
    out.accept(Packet.commandComplete(opcode, status, results));
  }

  void commandStatus(int opcode, int status) {
    send(EventCode.COMMAND_STATUS, new Bytes().octet(status).octet(1).twoOctets(opcode));
  }

  void advertisingReport(Advertisement heard, boolean isExtended) {
    if (isExtended) {
      lowEnergy(EventCode.LE_EXTENDED_ADVERTISING_REPORT, heard.extendedReport());
    } else {
      lowEnergy(EventCode.LE_ADVERTISING_REPORT, heard.legacyReport());
    }
  }

  void scanTimeout() {
    lowEnergy(EventCode.LE_SCAN_TIMEOUT, new Bytes());
  }

  void connectionComplete(int status, int handle, Address peer, RequestedParameters parameters) {
    boolean isEnhanced = isSet(leMask, EventCode.LE_ENHANCED_CONNECTION_COMPLETE);
    int central = 0;
    Bytes fields =
        new Bytes()
            .octet(status)
            .twoOctets(handle)
            .octet(central)
            .octet(Address.Type.RANDOM.code())
            .octets(peer.toBytes())
            .octets(new byte[isEnhanced ? 12 : 0]);
    lowEnergy(
        isEnhanced ? EventCode.LE_ENHANCED_CONNECTION_COMPLETE : EventCode.LE_CONNECTION_COMPLETE,
        parameters.appendTo(fields).octet(0));
    if (status == Status.SUCCESS) {
      int algorithm2 = 1;
      lowEnergy(
          EventCode.LE_CHANNEL_SELECTION_ALGORITHM,
          new Bytes().twoOctets(handle).octet(algorithm2));
    }
  }

  void connectionUpdateComplete(int handle, RequestedParameters parameters) {
    lowEnergy(
        EventCode.LE_CONNECTION_UPDATE_COMPLETE,
        parameters.appendTo(new Bytes().octet(Status.SUCCESS).twoOctets(handle)));
  }

  void remoteFeatures(int handle) {
    lowEnergy(
        EventCode.LE_READ_REMOTE_FEATURES_COMPLETE,
        new Bytes().octet(Status.SUCCESS).twoOctets(handle).hex(Capabilities.PERIPHERAL_FEATURES));
  }

  void remoteVersion(int handle) {
    masked(
        EventCode.READ_REMOTE_VERSION_COMPLETE,
        Capabilities.appendVersion(new Bytes().octet(Status.SUCCESS).twoOctets(handle)));
  }

  void disconnectionComplete(int handle, int reason) {
    masked(
        EventCode.DISCONNECTION_COMPLETE,
        new Bytes().octet(Status.SUCCESS).twoOctets(handle).octet(reason));
    hostBuffers.forget(handle);
  }

  void completedPackets(int handle, int count) {
    send(
        EventCode.NUMBER_OF_COMPLETED_PACKETS,
        new Bytes().octet(1).twoOctets(handle).twoOctets(count));
  }

  void dataBufferOverflow() {
    int aclLink = 1;
    masked(EventCode.DATA_BUFFER_OVERFLOW, new Bytes().octet(aclLink));
  }

  /** A loss that is neither a CRC error nor a timeout was a NAK, in a packet that came intact. */
  void qosReport(int handle, long counter, ConnectionEvent event) {
    if (sendsReports) {
      out.accept(
          NordicEvents.encode(
              new Event.QosReport(
                  handle,
                  (int) counter,
                  event.channel(),
                  event.acknowledged() + naks(event),
                  event.crcErrors().orElse(0),
                  firmware == BoardSettings.Firmware.LEGACY
                      ? OptionalInt.empty()
                      : OptionalInt.of(naks(event)),
                  timeouts(event) > 0)));
    }
  }

  /** The intact answers that did not acknowledge. */
  static int naks(ConnectionEvent event) {
    return event.lost() - event.crcErrors().orElse(0) - timeouts(event);
  }

  private static int timeouts(ConnectionEvent event) {
    return event.rxTimeout().orElse(event.lost() > event.crcErrors().orElse(0)) ? 1 : 0;
  }

  void survey(EnergySurvey survey) {
    out.accept(NordicEvents.encode(survey));
  }

  private void lowEnergy(int subevent, Bytes fields) {
    if (isSet(leMask, subevent)) {
      masked(EventCode.LE_META, new Bytes().octet(subevent).octets(fields.toArray()));
    }
  }

  private void masked(int code, Bytes fields) {
    if (isSet(mask, code)) {
      send(code, fields);
    }
  }

  private void send(int code, Bytes fields) {
    out.accept(Packet.event(code, fields.toArray()));
  }

  private static boolean isSet(long bits, int code) {
    return (bits >>> (code - 1) & 1) != 0;
  }
}
