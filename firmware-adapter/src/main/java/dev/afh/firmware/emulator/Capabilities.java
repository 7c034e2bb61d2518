package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Opcode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;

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
    Arrays.stream(Opcode.values()).forEach(opcode -> position(opcode).ifPresent(bits::set));
    return Arrays.copyOf(bits.toByteArray(), COMMANDS_LENGTH);
  }

  private static OptionalInt position(Opcode opcode) {
    return switch (opcode) {
      case DISCONNECT -> at(0, 5);
      case SET_EVENT_MASK -> at(5, 6);
      case RESET -> at(5, 7);
      case READ_LOCAL_VERSION -> at(14, 3);
      case READ_LOCAL_SUPPORTED_FEATURES -> at(14, 5);
      case READ_BD_ADDR -> at(15, 1);
      case SET_EVENT_MASK_PAGE_2 -> at(22, 2);
      case READ_LE_HOST_SUPPORT -> at(24, 5);
      case WRITE_LE_HOST_SUPPORT -> at(24, 6);
      case LE_SET_EVENT_MASK -> at(25, 0);
      case LE_READ_BUFFER_SIZE -> at(25, 1);
      case LE_READ_LOCAL_SUPPORTED_FEATURES -> at(25, 2);
      case LE_SET_RANDOM_ADDRESS -> at(25, 4);
      case LE_SET_SCAN_PARAMETERS -> at(26, 2);
      case LE_SET_SCAN_ENABLE -> at(26, 3);
      case LE_CREATE_CONNECTION -> at(26, 4);
      case LE_CREATE_CONNECTION_CANCEL -> at(26, 5);
      case LE_READ_ACCEPT_LIST_SIZE -> at(26, 6);
      case LE_CLEAR_ACCEPT_LIST -> at(26, 7);
      case LE_ADD_TO_ACCEPT_LIST -> at(27, 0);
      case LE_REMOVE_FROM_ACCEPT_LIST -> at(27, 1);
      case LE_CONNECTION_UPDATE -> at(27, 2);
      case LE_SET_HOST_CHANNEL_CLASSIFICATION -> at(27, 3);
      case LE_READ_CHANNEL_MAP -> at(27, 4);
      case LE_READ_SUPPORTED_STATES -> at(28, 3);
      // The command that reads the field has no bit in it.
      default -> OptionalInt.empty();
    };
  }

  private static OptionalInt at(int octet, int bit) {
    return OptionalInt.of(octet * Byte.SIZE + bit);
  }
}
