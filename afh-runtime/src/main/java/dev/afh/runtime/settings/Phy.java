package dev.afh.runtime.settings;

import dev.afh.io.settings.Spelled;
import java.util.Arrays;
import java.util.Optional;

/**
 * The LE PHYs, and how long a packet is on air (Core Specification, Vol 6, Part B, 2.1 and 2.2).
 */
public enum Phy implements Spelled {
  LE_1M("1M", 40, 0, 1),
  LE_2M("2M", 24, 0, 0.5),
  // After the address come the coding indicator and TERM1, 40 µs, and after the CRC the 3 bits of
  // TERM2.
  CODED_S2("coded-s2", 336, 40 + 3 * 2, 2),
  CODED_S8("coded-s8", 336, 40 + 3 * 8, 8);

  /** T_IFS, from the end of one packet to the start of the next. */
  public static final int INTER_FRAME_SPACE_MICROS = 150;

  public static final int MAX_PAYLOAD_BYTES = 251;

  private static final int HEADER_AND_CRC_BYTES = 5;

  private final String key;
  private final int addressMicros;
  private final int codingMicros;
  private final double microsPerBit;

  Phy(String key, int addressMicros, int codingMicros, double microsPerBit) {
    this.key = key;
    this.addressMicros = addressMicros;
    this.codingMicros = codingMicros;
    this.microsPerBit = microsPerBit;
  }

  /** The PHY that settings spell so, in either case. */
  public static Optional<Phy> named(String key) {
    return Arrays.stream(values()).filter(phy -> phy.key.equalsIgnoreCase(key)).findFirst();
  }

  @Override
  public String key() {
    return key;
  }

  /** The time that the preamble and the access address take. */
  public int addressMicros() {
    return addressMicros;
  }

  /** The time that a bit of the payload takes. */
  public double microsPerBit() {
    return microsPerBit;
  }

  /** The time on air of an unencrypted packet. */
  public int packetMicros(int payloadBytes) {
    return addressMicros
        + codingMicros
        + (int) ((HEADER_AND_CRC_BYTES + payloadBytes) * Byte.SIZE * microsPerBit);
  }

  /** A packet and its answer, each with the space that follows it. */
  public int exchangeMicros(int centralBytes, int peripheralBytes) {
    return packetMicros(centralBytes)
        + packetMicros(peripheralBytes)
        + 2 * INTER_FRAME_SPACE_MICROS;
  }
}
