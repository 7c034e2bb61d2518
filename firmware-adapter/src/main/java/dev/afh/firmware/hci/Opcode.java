package dev.afh.firmware.hci;

/** The specification's commands that the host sends or the virtual board knows. */
public enum Opcode implements CommandType {
  DISCONNECT(0x0406, 3, bitAt(0, 5)),
  SET_EVENT_MASK(0x0C01, 8, bitAt(5, 6)),
  RESET(0x0C03, 0, bitAt(5, 7)),
  SET_EVENT_MASK_PAGE_2(0x0C63, 8, bitAt(22, 2)),
  READ_LE_HOST_SUPPORT(0x0C6C, 0, bitAt(24, 5)),
  WRITE_LE_HOST_SUPPORT(0x0C6D, 2, bitAt(24, 6)),
  READ_LOCAL_VERSION(0x1001, 0, bitAt(14, 3)),
  READ_LOCAL_SUPPORTED_COMMANDS(0x1002, 0, -1),
  READ_LOCAL_SUPPORTED_FEATURES(0x1003, 0, bitAt(14, 5)),
  READ_BD_ADDR(0x1009, 0, bitAt(15, 1)),
  LE_SET_EVENT_MASK(0x2001, 8, bitAt(25, 0)),
  LE_READ_BUFFER_SIZE(0x2002, 0, bitAt(25, 1)),
  LE_READ_LOCAL_SUPPORTED_FEATURES(0x2003, 0, bitAt(25, 2)),
  LE_SET_RANDOM_ADDRESS(0x2005, 6, bitAt(25, 4)),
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
  LE_READ_SUPPORTED_STATES(0x201C, 0, bitAt(28, 3));

  private final int code;
  private final int parameterLength;
  private final int supportBit;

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
   * Its bit in the Supported Commands field (Core Specification, Vol 4, Part E, 6.27); -1 for the
   * command that reads the field.
   */
  public int supportBit() {
    return supportBit;
  }

  /** Whether its answer is Command Status, and not Command Complete. */
  public boolean isAnsweredByStatus() {
    return this == DISCONNECT
        || this == LE_CREATE_CONNECTION
        || this == LE_CONNECTION_UPDATE
        || this == LE_READ_REMOTE_FEATURES;
  }

  private static int bitAt(int octet, int bit) {
    return octet * Byte.SIZE + bit;
  }
}
