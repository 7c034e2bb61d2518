package dev.afh.traces.sniffer;

import dev.afh.firmware.hci.Fields;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * A link-layer packet from its access address to its CRC (Core Specification, Vol 6, Part B, 2).
 */
public final class Pdu {
  /** Encryption adds these to each payload. */
  static final int INTEGRITY_CHECK_BYTES = 4;

  private static final int ADVERTISING_ADDRESS = 0x8E89BED6;
  private static final int CONTROL = 0b11;
  private static final int CRC_LENGTH = 3;

  /** The CRC's polynomial, mirrored, since bits go on the air least significant first. */
  private static final int MIRRORED_POLYNOMIAL = 0xDA6000;

  /** The values of the PHY field in both sniffer headers. */
  static final int PHY_1M = 0;

  private static final int PHY_2M = 1;
  private static final int PHY_CODED = 2;

  private final int accessAddress;
  private final byte[] bytes;
  private final int microsPerByte;

  Pdu(Fields fields, int phy) {
    accessAddress = fields.fourOctets();
    boolean isEightfold = phy == PHY_CODED && (fields.octet() & 1) == 0;
    microsPerByte = phy == PHY_CODED ? (isEightfold ? 64 : 16) : phy == PHY_2M ? 4 : 8;
    bytes = fields.octets(Math.max(2, fields.remaining()));
  }

  int accessAddress() {
    return accessAddress;
  }

  boolean isAdvertising() {
    return accessAddress == ADVERTISING_ADDRESS;
  }

  int header() {
    return bytes[0] & 0xFF;
  }

  int payloadLength() {
    return bytes[1] & 0xFF;
  }

  Fields payload() {
    return new Fields(bytes, Math.min(bytes.length, headerLength()));
  }

  /** The name that {@code link.phy} has for it. */
  String phy() {
    return switch (microsPerByte) {
      case 4 -> "2M";
      case 16 -> "coded-s2";
      case 64 -> "coded-s8";
      default -> "1M";
    };
  }

  boolean hasSameBytes(Pdu other) {
    return Arrays.equals(bytes, other.bytes);
  }

  boolean isControl() {
    return (header() & 0b11) == CONTROL;
  }

  boolean nextExpectedSequenceNumber() {
    return (header() & 0x04) != 0;
  }

  boolean sequenceNumber() {
    return (header() & 0x08) != 0;
  }

  boolean hasEqualNumbers() {
    return sequenceNumber() == nextExpectedSequenceNumber();
  }

  boolean hasMoreData() {
    return (header() & 0x10) != 0;
  }

  /** Its time on the air, with the preamble, access address and CRC. */
  long durationMicros() {
    return (10L + payloadLength()) * microsPerByte + (microsPerByte == 4 ? 4 : 0);
  }

  /**
   * The initial value with which its CRC is right, by running that backwards; empty without one.
   */
  OptionalInt crcInit() {
    int length = headerLength() + payloadLength();
    if (bytes.length < length + CRC_LENGTH) {
      return OptionalInt.empty();
    }
    Fields crc = new Fields(bytes, length);
    int register = crc.twoOctets() | crc.octet() << 16;
    for (int i = length - 1; i >= 0; i--) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        // Only the polynomial can have set the top bit.
        int feedback = register >>> 23;
        register = (register ^ (feedback * MIRRORED_POLYNOMIAL)) << 1 | feedback;
      }
      register ^= bytes[i] & 0xFF;
    }
    return OptionalInt.of(Integer.reverse(register) >>> 8);
  }

  /** A data packet with a constant tone extension has a third byte of header. */
  private int headerLength() {
    return !isAdvertising() && (header() & 0x20) != 0 ? 3 : 2;
  }
}
