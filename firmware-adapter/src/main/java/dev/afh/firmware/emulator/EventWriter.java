package dev.afh.firmware.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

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

  private static final int ADV_IND = 0x00;
  private static final int SCAN_RSP = 0x04;
  private static final int SHORTENED_NAME = 0x08;
  private static final int COMPLETE_NAME = 0x09;

  /** What a legacy advertisement's 31 bytes leave beside the flags. */
  private static final int MAX_NAME_BYTES = 26;

  private final Consumer<Packet> out;
  private final BoardSettings.Firmware firmware;

  // The specification's defaults. LE Meta is not among them.
  private long mask = 0x1FFF_FFFF_FFFFL;
  private long leMask = 0x1F;
  private boolean sendsReports;

  EventWriter(Consumer<Packet> out, BoardSettings.Firmware firmware) {
    this.out = out;
    this.firmware = firmware;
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

  /** Connectable, with the flags and the name. */
  void advertisement(Address address, String wholeName, int rssiDbm) {
    byte[] name = BoardSettings.cut(wholeName, MAX_NAME_BYTES);
    int type = name.length < wholeName.getBytes(UTF_8).length ? SHORTENED_NAME : COMPLETE_NAME;
    Bytes data = new Bytes().hex("02 01 06").octet(name.length + 1).octet(type).octets(name);
    advertisingReport(ADV_IND, address, data.toArray(), rssiDbm);
  }

  /** With an incomplete list of 128-bit service UUIDs. */
  void scanResponse(Address address, int rssiDbm) {
    Bytes data = new Bytes().hex("11 06").hex(Attributes.TEST_SERVICE);
    advertisingReport(SCAN_RSP, address, data.toArray(), rssiDbm);
  }

  private void advertisingReport(int kind, Address address, byte[] data, int rssiDbm) {
    lowEnergy(
        EventCode.LE_ADVERTISING_REPORT,
        new Bytes()
            .octet(1)
            .octet(kind)
            .octet(Address.Type.RANDOM.code())
            .octets(address.toBytes())
            .octet(data.length)
            .octets(data)
            .octet(rssiDbm));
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
        new Bytes().octet(Status.SUCCESS).twoOctets(handle).hex(Capabilities.LE_FEATURES));
  }

  void disconnectionComplete(int handle, int reason) {
    masked(
        EventCode.DISCONNECTION_COMPLETE,
        new Bytes().octet(Status.SUCCESS).twoOctets(handle).octet(reason));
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

  void data(Packet fragment) {
    out.accept(fragment);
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
