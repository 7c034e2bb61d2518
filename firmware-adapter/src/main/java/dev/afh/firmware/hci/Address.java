package dev.afh.firmware.hci;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** A 48-bit device address. As text it is most significant first, and on the wire least. */
public record Address(long bits) {
  private static final int LENGTH = 6;
  private static final HexFormat TEXT = HexFormat.ofDelimiter(":").withUpperCase();
  private static final long STATIC_RANDOM = 0b11L << 46;

  /** Whether an address is public or random. */
  public enum Type {
    PUBLIC,
    RANDOM;

    /** From HCI, where 2 and 3 are the same two after resolving. */
    public static Type of(int code) {
      return (code & 1) == 0 ? PUBLIC : RANDOM;
    }

    public int code() {
      return this == PUBLIC ? 0 : 1;
    }
  }

  /** Reads {@code C0:00:00:00:00:01}, or throws {@link IllegalArgumentException}. */
  public static Address parse(String text) {
    if (!text.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is no device address; write six hex pairs, such as C0:00:00:00:00:01, as 'afh scan' shows them");
    }
    return new Address(Long.parseLong(text.replaceAll("[:-]", ""), 16));
  }

  public static Address read(Fields fields) {
    return new Address(
        Integer.toUnsignedLong(fields.fourOctets()) | (long) fields.twoOctets() << 32);
  }

  /** A static random address: its top two bits are set. */
  public static Address staticRandom(RandomGenerator random) {
    return new Address(STATIC_RANDOM | random.nextLong(1, (1L << 46) - 1));
  }

  public boolean looksStaticRandom() {
    return (bits & STATIC_RANDOM) == STATIC_RANDOM;
  }

  public byte[] toBytes() {
    return new Bytes().fourOctets((int) bits).twoOctets((int) (bits >>> 32)).toArray();
  }

  @Override
  public String toString() {
    return TEXT.formatHex(
        ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), Long.BYTES - LENGTH, Long.BYTES);
  }
}
