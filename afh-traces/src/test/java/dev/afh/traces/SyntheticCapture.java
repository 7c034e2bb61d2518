package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Bytes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * A connection with known losses, written as sniffers write it. It starts at 30 ms on CSA #1 with
 * hop 9, drops channels 0 to 9 at event 100, and goes to 50 ms at event 200. The peripheral does
 * not hear channel 20. The sniffer misses events 50 to 59 and the central in event 70, and gets the
 * central's packet of event 80 wrong.
 */
public final class SyntheticCapture {
  static final int EVENTS = 400;
  public static final int ACCESS_ADDRESS = 0x50655A1E;
  static final ChannelMap UPDATED_MAP = ChannelMap.range(10, 36);

  private static final int CRC_INIT = 0x3BBE5E;

  public final List<Sent> packets = new ArrayList<>();

  /** The host's time of a packet, where that is to differ from the radio's. */
  LongUnaryOperator hostMicros = micros -> micros;

  boolean writesIndexAsRadioChannel;
  long ubertoothPeriod = 3_276_800_000L;

  public enum Header {
    /** Under link type 157, as is the next. */
    NORDIC_0,
    NORDIC_1_OLD_LINK_TYPE,
    NORDIC_1,
    NORDIC_2,
    NORDIC_3,
    RADIO,
    /** With neither the direction nor a CRC check, as from Ubertooth. */
    BARE_RADIO,
    /** Ubertooth's, with a clock that wraps after a second. */
    PPI
  }

  @SuppressWarnings("ArrayRecordComponent") // Tests spoil the bytes in place.
  public record Sent(
      long micros, int event, int channel, boolean isFromCentral, boolean isIntact, byte[] bytes) {}

  public SyntheticCapture(int accessAddress, int events) {
    Bytes request =
        new Bytes()
            .octets(new byte[12])
            .fourOctets(accessAddress)
            .twoOctets(CRC_INIT)
            .octet(CRC_INIT >> 16)
            .hex("02 04 00 18 00 00 00 48 00 FF FF FF FF 1F 09");
    packets.add(new Sent(0, 0, 37, false, true, pdu(0x8E89BED6, 0x05, request)));
    long anchor = 352 + 1250 + 5000 + 700;
    int sequence = 0;
    for (int event = 0; event < events; event++) {
      anchor +=
          event == 0 ? 0 : event < 200 ? 30_000 : event == 200 ? 30_000 + 25_000 + 900 : 50_000;
      int channel = channel(event);
      Bytes control =
          event >= 90 && event < 92
              ? new Bytes().octet(1).octets(UPDATED_MAP.toBytes()).twoOctets(100)
              : event >= 190 && event < 192
                  ? new Bytes().hex("00 01 14 00 28 00 00 00 48 00 C8 00")
                  : new Bytes();
      byte[] central =
          pdu(accessAddress, (control.toArray().length > 0 ? 3 : 1) | sequence * 0b1100, control);
      boolean isSeen = event < 50 || event >= 60;
      if (event == 80) {
        central[4] ^= 0x08;
      }
      if (isSeen && event != 70) {
        packets.add(new Sent(anchor, event, channel, true, event != 80, central));
      }
      if (channel != 20) {
        if (isSeen) {
          packets.add(
              new Sent(
                  anchor + 8L * (central.length + 1) + 150,
                  event,
                  channel,
                  false,
                  true,
                  pdu(accessAddress, 1 | sequence << 3 | (1 - sequence) << 2, new Bytes())));
        }
        sequence = 1 - sequence;
      }
    }
  }

  static int channel(int event) {
    int unmapped = (event + 1) * 9 % 37;
    return event < 100 || unmapped >= 10 ? unmapped : 10 + unmapped;
  }

  /**
   * With the CRC as the specification draws it: a register that takes the bits in their order on
   * the air.
   */
  static byte[] pdu(int accessAddress, int header, Bytes payload) {
    byte[] body =
        new Bytes()
            .octet(header)
            .octet(payload.toArray().length)
            .octets(payload.toArray())
            .toArray();
    int register = CRC_INIT;
    for (int bit = 0; bit < 8 * body.length; bit++) {
      int feedback = (register >> 23 & 1) ^ (body[bit / 8] >> bit % 8 & 1);
      register = (register << 1 & 0xFFFFFF) ^ (feedback * 0x00065B);
    }
    int onAir = Integer.reverse(register) >>> 8;
    return new Bytes()
        .fourOctets(accessAddress)
        .octets(body)
        .twoOctets(onAir)
        .octet(onAir >> 16)
        .toArray();
  }

  private byte[] frame(Header header, int index) {
    Sent sent = packets.get(index);
    int radioChannel = sent.channel == 37 ? 0 : sent.channel + (sent.channel <= 10 ? 1 : 2);
    if (header == Header.PPI) {
      return new Bytes()
          .hex("00 00 18 00 93 00 00 00 36 75 0C 00 00")
          .twoOctets(2402 + 2 * radioChannel)
          .octet(0)
          .fourOctets((int) Math.floorMod(10 * (sent.micros - 1_000_000), ubertoothPeriod))
          .fourOctets(0)
          .octets(sent.bytes)
          .toArray();
    } else if (header == Header.RADIO || header == Header.BARE_RADIO) {
      int flags =
          header == Header.BARE_RADIO
              ? 1
              : 0x0401
                  | (sent.isIntact ? 0x0800 : 0)
                  | (sent.channel == 37 ? 0 : sent.isFromCentral ? 0x100 : 0x180);
      return new Bytes()
          .octet(writesIndexAsRadioChannel ? sent.channel : radioChannel)
          .octets(new byte[7])
          .twoOctets(flags)
          .octets(sent.bytes)
          .toArray();
    }
    int version = header.name().charAt("NORDIC_".length()) - '0';
    long gap =
        index == 0
            ? 0
            : sent.micros
                - packets.get(index - 1).micros
                - 8L * (packets.get(index - 1).bytes.length + 1);
    Bytes start =
        switch (version) {
          case 0 ->
              new Bytes()
                  .hex("BE EF 06")
                  .twoOctets(index)
                  .twoOctets(0)
                  .octet(9 + sent.bytes.length);
          case 1 -> new Bytes().octet(0).octet(6).octet(10 + sent.bytes.length);
          default -> new Bytes().octet(0).twoOctets(10 + sent.bytes.length);
        };
    if (version > 0) {
      start
          .octet(version)
          .twoOctets(index)
          .octet(version == 3 && sent.channel == 37 ? 2 : 6)
          .octet(10);
    }
    return start
        .octet((sent.isIntact ? 1 : 0) | (sent.isFromCentral ? 2 : 0))
        .octet(sent.channel)
        .octet(50)
        .twoOctets(version <= 1 ? index : sent.event)
        .fourOctets((int) (version == 3 ? sent.micros : gap))
        .octets(sent.bytes)
        .toArray();
  }

  /** The oldest sniffer's frames get the host's time, which here moves in steps of 64 ms. */
  private long micros(Header header, int index) {
    long micros = hostMicros.applyAsLong(packets.get(index).micros);
    return 1_700_000_000_000_000L + (header == Header.NORDIC_1 ? micros - micros % 64_000 : micros);
  }

  private static int linkType(Header header) {
    return switch (header) {
      case NORDIC_0, NORDIC_1_OLD_LINK_TYPE -> 157;
      case NORDIC_1, NORDIC_2, NORDIC_3 -> 272;
      case RADIO, BARE_RADIO -> 256;
      case PPI -> 192;
    };
  }

  private int mostBytes() {
    return 1000 + 300 * packets.size();
  }

  public byte[] pcap(Header header) {
    return pcap(header, ByteOrder.LITTLE_ENDIAN, false);
  }

  /** As TI's Packet Sniffer saves it. */
  public byte[] psd() {
    ByteBuffer file = ByteBuffer.allocate(mostBytes()).order(ByteOrder.LITTLE_ENDIAN);
    for (int index = 0; index < packets.size(); index++) {
      Sent sent = packets.get(index);
      long ticks = 32 * sent.micros;
      file.position(271 * index)
          .put((byte) 1)
          .putInt(index + 1)
          .putLong(((ticks / 5000) << 16) | (ticks % 5000))
          .putShort((short) (sent.bytes.length + 3))
          .put((byte) (sent.bytes.length + 2))
          .put(sent.bytes)
          .put((byte) 44)
          .put((byte) (sent.channel | (sent.isIntact ? 0x80 : 0)));
    }
    return Arrays.copyOf(file.array(), 271 * packets.size());
  }

  public byte[] pcap(Header header, ByteOrder order, boolean hasNanoseconds) {
    ByteBuffer file = ByteBuffer.allocate(mostBytes()).order(order);
    file.putInt(hasNanoseconds ? 0xA1B23C4D : 0xA1B2C3D4)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(65_535)
        .putInt(linkType(header));
    for (int index = 0; index < packets.size(); index++) {
      byte[] frame = frame(header, index);
      long micros = micros(header, index);
      file.putInt((int) (micros / 1_000_000))
          .putInt((int) (micros % 1_000_000) * (hasNanoseconds ? 1000 : 1))
          .putInt(frame.length)
          .putInt(frame.length)
          .put(frame);
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  public byte[] pcapng(Header header, ByteOrder order, int resolution) {
    ByteBuffer file = ByteBuffer.allocate(mostBytes()).order(order);
    file.putInt(0x0A0D0D0A)
        .putInt(28)
        .putInt(0x1A2B3C4D)
        .putShort((short) 1)
        .putShort((short) 0)
        .putLong(-1)
        .putInt(28);
    file.putInt(1)
        .putInt(32)
        .putShort((short) linkType(header))
        .putShort((short) 0)
        .putInt(0)
        .putShort((short) 9)
        .putShort((short) 1)
        .put((byte) resolution)
        .put(new byte[7])
        .putInt(32);
    file.putInt(0x0BAD).putInt(16).putInt(0).putInt(16);
    BigInteger perSecond =
        (resolution < 0x80 ? BigInteger.TEN : BigInteger.TWO).pow(resolution & 0x7F);
    for (int index = 0; index < packets.size(); index++) {
      byte[] frame = frame(header, index);
      int padded = (frame.length + 3) & ~3;
      long units =
          BigInteger.valueOf(micros(header, index))
              .multiply(perSecond)
              .divide(BigInteger.valueOf(1_000_000))
              .longValue();
      file.putInt(6)
          .putInt(32 + padded)
          .putInt(0)
          .putInt((int) (units >>> 32))
          .putInt((int) units)
          .putInt(frame.length)
          .putInt(frame.length)
          .put(Arrays.copyOf(frame, padded))
          .putInt(32 + padded);
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  /**
   * HCI traffic as btmon or afh saves it: a connection at 20 ms, 20 reports across the wrap, and a
   * map after the third.
   */
  public static byte[] btsnoop(boolean isMonitor, int firstPacket) {
    List<String> traffic =
        new ArrayList<>(
            List.of(
                "04 0E 04 01 03 0C 00",
                "04 3E 13 01 00 02 00 00 01 55 44 33 22 11 C0 10 00 00 00 90 01 00"));
    for (int event = 0; event < 20; event++) {
      traffic.add(
          "04 FF 0D 80 02 00 %02X %02X 05 %s"
              .formatted(
                  (event - 4) & 0xFF,
                  event < 4 ? 0xFF : 0,
                  event % 4 == 3 ? "00 00 01 00 00 00 00" : "01 00 00 00 00 00 00"));
      traffic.addAll(
          event == 2 ? List.of("01 14 20 05 FF 03 00 00 00", "04 0E 04 01 14 20 00") : List.of());
    }
    return btsnoop(isMonitor, traffic.subList(firstPacket, traffic.size()));
  }

  /** H4 packets in hex. Each QoS report comes 20 ms after the packet before it. */
  public static byte[] btsnoop(boolean isMonitor, List<String> traffic) {
    ByteBuffer file =
        ByteBuffer.allocate(100 * traffic.size() + 16)
            .put("btsnoop\0".getBytes(UTF_8))
            .putInt(1)
            .putInt(isMonitor ? 2001 : 1002);
    long micros = 0x00E0000000000000L;
    for (String hex : traffic) {
      byte[] packet = new Bytes().hex(isMonitor ? hex.substring(3) : hex).toArray();
      micros += hex.startsWith("04 FF") ? 20_000 : 0;
      file.putInt(packet.length)
          .putInt(packet.length)
          .putInt(hex.startsWith("01") ? 2 : 3)
          .putInt(0)
          .putLong(micros)
          .put(packet);
    }
    return Arrays.copyOf(file.array(), file.position());
  }
}
