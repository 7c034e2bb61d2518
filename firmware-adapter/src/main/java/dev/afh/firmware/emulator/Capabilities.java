package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Opcode;
import java.util.Arrays;
import java.util.BitSet;

/** What the virtual controller tells a host that it can do. */
final class Capabilities {
  /** LE, and no BR/EDR. */
  static final String FEATURES = "00 00 00 00 60 00 00 00";

  /** Channel Selection Algorithm #2. */
  static final String LE_FEATURES = "00 40 00 00 00 00 00 00";

  /** Scanning, initiating and being a central, alone or together. It does not advertise. */
  static final String LE_STATES = "70 00 C0 13 00 00 00 00";

  private static final int COMMANDS_LENGTH = 64;

  private Capabilities() {}

  /** The Supported Commands field (Core Specification, Vol 4, Part E, 6.27). */
  static byte[] commands() {
    BitSet bits = new BitSet();
    Arrays.stream(Opcode.values())
        .mapToInt(Opcode::supportBit)
        .filter(bit -> bit >= 0)
        .forEach(bits::set);
    return Arrays.copyOf(bits.toByteArray(), COMMANDS_LENGTH);
  }
}
