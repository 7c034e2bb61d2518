package dev.afh.firmware.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.nordic.NordicOpcode;
import java.util.Arrays;
import java.util.BitSet;

/** What the virtual controller tells a host about itself. These answers never change. */
final class Capabilities {
  /** The LE features of a peripheral: Channel Selection Algorithm #2. */
  static final String PERIPHERAL_FEATURES = "00 40 00 00 00 00 00 00";

  private static final int CORE_6_0 = 0x0E;
  private static final int COMMANDS_LENGTH = 64;
  private static final int NAME_LENGTH = 248;
  private static final Address STATIC_ADDRESS = Address.parse("C0:00:00:00:AF:00");

  private Capabilities() {}

  /** The Link Layer's version, company and subversion. The peripherals have the same. */
  static Bytes appendVersion(Bytes fields) {
    return fields
        .octet(CORE_6_0)
        .twoOctets(Nordic.VIRTUAL.company())
        .twoOctets(Nordic.VIRTUAL.subversion());
  }

  /** Appends the results of a command that changes nothing on this board. */
  static void answer(Opcode opcode, Bytes results) {
    switch (opcode) {
      case READ_LOCAL_VERSION ->
          appendVersion(results.octet(CORE_6_0).twoOctets(Nordic.VIRTUAL.revision()));
      case READ_LOCAL_SUPPORTED_COMMANDS -> results.octets(commands());
      // LE, and no BR/EDR.
      case READ_LOCAL_SUPPORTED_FEATURES -> results.hex("00 00 00 00 60 00 00 00");
      // Channel Selection Algorithm #2, and Extended Advertising, by which hosts choose extended
      // scanning.
      case LE_READ_LOCAL_SUPPORTED_FEATURES -> results.hex("00 50 00 00 00 00 00 00");
      // Scanning, initiating and being a central, alone or together.
      case LE_READ_SUPPORTED_STATES -> results.hex("70 00 C0 13 00 00 00 00");
      case LE_READ_ACCEPT_LIST_SIZE -> results.octet(AcceptList.SIZE);
      case SET_EVENT_MASK_PAGE_2 -> {
        // It sends no event of that page.
      }
      default -> answerUnclaimed(opcode, results);
    }
  }

  /** The same for Nordic's commands, of which the first few are Zephyr's (hci_vs.h). */
  static void answer(NordicOpcode opcode, Bytes results) {
    switch (opcode) {
      // Nordic, nRF52, a standard controller, and no version, revision or build.
      case READ_VERSION_INFORMATION -> results.hex("02 00 02 00 00 00 00 00 00 00 00 00");
      // These two, Write BD_ADDR and Read Static Addresses.
      case READ_SUPPORTED_COMMANDS ->
          results.octets(Arrays.copyOf(new byte[] {0x23, 0x01}, COMMANDS_LENGTH));
      case READ_STATIC_ADDRESSES ->
          results
              .octet(1)
              .octets(STATIC_ADDRESS.toBytes())
              .octets("virtual root key".getBytes(UTF_8));
      case SET_EVENT_LENGTH, SET_CENTRAL_EVENT_SPACING -> {
        // Virtual links do not compete for the radio, so they need no schedule.
      }
      default -> throw new IllegalArgumentException(opcode + " has no fixed answer");
    }
  }

  /** Hosts send these at their start without asking whether the controller has them. */
  private static void answerUnclaimed(Opcode opcode, Bytes results) {
    switch (opcode) {
      case READ_LOCAL_NAME -> results.octets(new byte[NAME_LENGTH]);
      case LE_READ_RESOLVING_LIST_SIZE, LE_READ_NUMBER_OF_ADVERTISING_SETS -> results.octet(0);
      case LE_READ_MAXIMUM_ADVERTISING_DATA_LENGTH -> results.twoOctets(31);
      case LE_SET_EXTENDED_ADVERTISING_PARAMETERS ->
          results.octet(VirtualController.TRANSMIT_POWER_DBM);
      case LE_SET_ADVERTISING_PARAMETERS,
          LE_SET_ADVERTISING_SET_RANDOM_ADDRESS,
          LE_SET_EXTENDED_ADVERTISING_DATA,
          LE_SET_EXTENDED_SCAN_RESPONSE_DATA,
          LE_CLEAR_ADVERTISING_SETS -> {
        // Linux and BTstack prepare to advertise. Only turning that on is refused.
      }
      case LE_ADD_TO_RESOLVING_LIST,
          LE_CLEAR_RESOLVING_LIST,
          LE_SET_ADDRESS_RESOLUTION_ENABLE,
          LE_SET_PRIVATE_ADDRESS_TIMEOUT,
          LE_SET_PRIVACY_MODE -> {
        // NimBLE and BTstack set up privacy. No peripheral has an address to resolve.
      }
      default -> throw new IllegalArgumentException(opcode + " has no fixed answer");
    }
  }

  /** The Supported Commands field (Core Specification, Vol 4, Part E, 6.27). */
  private static byte[] commands() {
    BitSet bits = new BitSet();
    Arrays.stream(Opcode.values())
        .mapToInt(Opcode::supportBit)
        .filter(bit -> bit >= 0)
        .forEach(bits::set);
    return Arrays.copyOf(bits.toByteArray(), COMMANDS_LENGTH);
  }
}
