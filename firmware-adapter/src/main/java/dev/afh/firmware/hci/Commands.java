package dev.afh.firmware.hci;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Require;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;

/** The commands of a minimal central. Scanning and connecting are of the legacy family. */
public final class Commands {
  public static final long TIMEOUT_UNIT_MICROS = 10_000;

  /**
   * 60 ms, and also the scan window. To the SoftDevice Controller, an initiator with a shorter
   * window outranks the links that are up, and blocks their events.
   */
  private static final int SCAN_INTERVAL = 0x60;

  private static final int ACTIVE_SCAN = 1;
  private static final int NO_FILTER = 0;

  private Commands() {}

  /** A command without parameters. */
  public static Packet plain(CommandType opcode) {
    return Packet.command(opcode, new Bytes());
  }

  /** Disconnection Complete, Hardware Error, Data Buffer Overflow and LE Meta. */
  public static Packet setEventMask() {
    return Packet.command(Opcode.SET_EVENT_MASK, new Bytes().hex("10 80 00 02 00 00 00 20"));
  }

  /** Both Connection Completes, Advertising Report, Connection Update and the channel selection. */
  public static Packet setLeEventMask() {
    return Packet.command(Opcode.LE_SET_EVENT_MASK, new Bytes().hex("07 02 08 00 00 00 00 00"));
  }

  public static Packet setRandomAddress(Address address) {
    return Packet.command(Opcode.LE_SET_RANDOM_ADDRESS, new Bytes().octets(address.toBytes()));
  }

  /** Active, since many devices give their name only when asked. */
  public static Packet setScanParameters() {
    return Packet.command(
        Opcode.LE_SET_SCAN_PARAMETERS,
        new Bytes()
            .octet(ACTIVE_SCAN)
            .twoOctets(SCAN_INTERVAL)
            .twoOctets(SCAN_INTERVAL)
            .octet(Address.Type.RANDOM.code())
            .octet(NO_FILTER));
  }

  public static Packet setScanEnable(boolean enable) {
    return Packet.command(
        Opcode.LE_SET_SCAN_ENABLE, new Bytes().octet(enable ? 1 : 0).octet(NO_FILTER));
  }

  /** With no peripheral latency: a peripheral that sleeps would look like loss. */
  public static Packet createConnection(
      Address peer, Address.Type type, Duration interval, Duration supervisionTimeout) {
    if (!ConnectionTiming.isClassicInterval(Durations.micros(interval))) {
      throw new IllegalArgumentException(
          "LE Create Connection cannot ask for an interval of " + Durations.format(interval));
    }
    int intervalUnits = (int) (Durations.micros(interval) / ConnectionTiming.INTERVAL_UNIT_MICROS);
    int timeoutUnits =
        (int)
            ((Durations.micros(supervisionTimeout) + TIMEOUT_UNIT_MICROS - 1)
                / TIMEOUT_UNIT_MICROS);
    Bytes whom =
        new Bytes()
            .twoOctets(SCAN_INTERVAL)
            .twoOctets(SCAN_INTERVAL)
            .octet(NO_FILTER)
            .octet(type.code())
            .octets(peer.toBytes())
            .octet(Address.Type.RANDOM.code());
    int latency = 0;
    int anyEventLength = 0;
    return Packet.command(
        Opcode.LE_CREATE_CONNECTION,
        whom.twoOctets(intervalUnits)
            .twoOctets(intervalUnits)
            .twoOctets(latency)
            .twoOctets(timeoutUnits)
            .twoOctets(anyEventLength)
            .twoOctets(anyEventLength));
  }

  public static Packet disconnect(int handle) {
    return Packet.command(
        Opcode.DISCONNECT, new Bytes().twoOctets(handle).octet(Status.REMOTE_USER_TERMINATED));
  }

  /** Refuses a map that a link cannot hop on: some controllers do not, and then assert. */
  public static Packet setHostChannelClassification(ChannelMap map) {
    Require.between(
        "the channels of a map", map.size(), ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
    return Packet.command(
        Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION, new Bytes().octets(map.toBytes()));
  }
}
