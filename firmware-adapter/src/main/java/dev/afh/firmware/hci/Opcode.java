package dev.afh.firmware.hci;

/** The specification's commands that the host sends or the virtual board knows. */
public enum Opcode implements CommandType {
  DISCONNECT(0x0406, 3, bitAt(0, 5)),
  READ_REMOTE_VERSION(0x041D, 2, bitAt(2, 7)),
  SET_EVENT_MASK(0x0C01, 8, bitAt(5, 6)),
  RESET(0x0C03, 0, bitAt(5, 7)),
  READ_LOCAL_NAME(0x0C14, 0),
  READ_TRANSMIT_POWER_LEVEL(0x0C2D, 3, bitAt(10, 2)),
  SET_CONTROLLER_TO_HOST_FLOW_CONTROL(0x0C31, 1, bitAt(10, 5)),
  HOST_BUFFER_SIZE(0x0C33, 7, bitAt(10, 6)),
  HOST_NUMBER_OF_COMPLETED_PACKETS(0x0C35, VARIABLE_LENGTH, bitAt(10, 7)),
  SET_EVENT_MASK_PAGE_2(0x0C63, 8, bitAt(22, 2)),
  READ_LE_HOST_SUPPORT(0x0C6C, 0, bitAt(24, 5)),
  WRITE_LE_HOST_SUPPORT(0x0C6D, 2, bitAt(24, 6)),
  READ_LOCAL_VERSION(0x1001, 0, bitAt(14, 3)),
  READ_LOCAL_SUPPORTED_COMMANDS(0x1002, 0),
  READ_LOCAL_SUPPORTED_FEATURES(0x1003, 0, bitAt(14, 5)),
  READ_BD_ADDR(0x1009, 0, bitAt(15, 1)),
  READ_RSSI(0x1405, 2, bitAt(15, 5)),
  LE_SET_EVENT_MASK(0x2001, 8, bitAt(25, 0)),
  LE_READ_BUFFER_SIZE(0x2002, 0, bitAt(25, 1)),
  LE_READ_LOCAL_SUPPORTED_FEATURES(0x2003, 0, bitAt(25, 2)),
  LE_SET_RANDOM_ADDRESS(0x2005, 6, bitAt(25, 4)),
  LE_SET_ADVERTISING_PARAMETERS(0x2006, 15),
  LE_SET_ADVERTISING_ENABLE(0x200A, 1),
  LE_SET_SCAN_PARAMETERS(0x200B, 7, bitAt(26, 2)),
  LE_SET_SCAN_ENABLE(0x200C, 2, bitAt(26, 3)),
  LE_CREATE_CONNECTION(0x200D, 25, bitAt(26, 4)),
  LE_CREATE_CONNECTION_CANCEL(0x200E, 0, bitAt(26, 5)),
  LE_READ_ACCEPT_LIST_SIZE(0x200F, 0, bitAt(26, 6)),
  LE_CLEAR_ACCEPT_LIST(0x2010, 0, bitAt(26, 7)),
  LE_ADD_TO_ACCEPT_LIST(0x2011, 7, bitAt(27, 0)),
  LE_REMOVE_FROM_ACCEPT_LIST(0x2012, 7, bitAt(27, 1)),
  LE_CONNECTION_UPDATE(0x2013, 14, bitAt(27, 2)),
  LE_SET_HOST_CHANNEL_CLASSIFICATION(0x2014, 5, bitAt(27, 3)),
  LE_READ_CHANNEL_MAP(0x2015, 2, bitAt(27, 4)),
  LE_READ_REMOTE_FEATURES(0x2016, 2, bitAt(27, 5)),
  LE_ENCRYPT(0x2017, 32, bitAt(27, 6)),
  LE_RAND(0x2018, 0, bitAt(27, 7)),
  LE_READ_SUPPORTED_STATES(0x201C, 0, bitAt(28, 3)),
  LE_SET_DATA_LENGTH(0x2022, 6, bitAt(33, 6)),
  LE_ADD_TO_RESOLVING_LIST(0x2027, 39),
  LE_CLEAR_RESOLVING_LIST(0x2029, 0),
  LE_READ_RESOLVING_LIST_SIZE(0x202A, 0),
  LE_SET_ADDRESS_RESOLUTION_ENABLE(0x202D, 1),
  LE_SET_PRIVATE_ADDRESS_TIMEOUT(0x202E, 2),
  LE_SET_ADVERTISING_SET_RANDOM_ADDRESS(0x2035, 7),
  LE_SET_EXTENDED_ADVERTISING_PARAMETERS(0x2036, 25),
  LE_SET_EXTENDED_ADVERTISING_DATA(0x2037, VARIABLE_LENGTH),
  LE_SET_EXTENDED_SCAN_RESPONSE_DATA(0x2038, VARIABLE_LENGTH),
  LE_SET_EXTENDED_ADVERTISING_ENABLE(0x2039, VARIABLE_LENGTH),
  LE_READ_MAXIMUM_ADVERTISING_DATA_LENGTH(0x203A, 0),
  LE_READ_NUMBER_OF_ADVERTISING_SETS(0x203B, 0),
  LE_CLEAR_ADVERTISING_SETS(0x203D, 0),
  LE_SET_EXTENDED_SCAN_PARAMETERS(0x2041, VARIABLE_LENGTH, bitAt(37, 5)),
  LE_SET_EXTENDED_SCAN_ENABLE(0x2042, 6, bitAt(37, 6)),
  LE_EXTENDED_CREATE_CONNECTION(0x2043, VARIABLE_LENGTH, bitAt(37, 7)),
  LE_SET_PRIVACY_MODE(0x204E, 8);

  private final int code;
  private final int parameterLength;
  private final int supportBit;

  Opcode(int code, int parameterLength) {
    this(code, parameterLength, -1);
  }

  Opcode(int code, int parameterLength, int supportBit) {
    this.code = code;
    this.parameterLength = parameterLength;
    this.supportBit = supportBit;
  }

  @Override
  public int code() {
    return code;
  }

  @Override
  public int parameterLength() {
    return parameterLength;
  }

  /**
   * Its bit in the Supported Commands field (Core Specification, Vol 4, Part E, 6.27); -1 where the
   * virtual board claims none.
   */
  public int supportBit() {
    return supportBit;
  }

  /** Whether its answer is Command Status, and not Command Complete. */
  public boolean isAnsweredByStatus() {
    return switch (this) {
      case DISCONNECT,
          READ_REMOTE_VERSION,
          LE_CREATE_CONNECTION,
          LE_CONNECTION_UPDATE,
          LE_READ_REMOTE_FEATURES,
          LE_EXTENDED_CREATE_CONNECTION ->
          true;
      default -> false;
    };
  }

  private static int bitAt(int octet, int bit) {
    return octet * Byte.SIZE + bit;
  }
}
