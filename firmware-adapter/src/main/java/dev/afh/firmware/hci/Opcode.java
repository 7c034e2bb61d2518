package dev.afh.firmware.hci;


/** The specification's commands that the host sends or the virtual board knows. */
public enum Opcode implements CommandType {
  DISCONNECT(0x0406, 3),
  SET_EVENT_MASK(0x0C01, 8),
  RESET(0x0C03, 0),
  SET_EVENT_MASK_PAGE_2(0x0C63, 8),
  READ_LE_HOST_SUPPORT(0x0C6C, 0),
  WRITE_LE_HOST_SUPPORT(0x0C6D, 2),
  READ_LOCAL_VERSION(0x1001, 0),
  READ_LOCAL_SUPPORTED_COMMANDS(0x1002, 0),
  READ_LOCAL_SUPPORTED_FEATURES(0x1003, 0),
  READ_BD_ADDR(0x1009, 0),
  LE_SET_EVENT_MASK(0x2001, 8),
  LE_READ_BUFFER_SIZE(0x2002, 0),
  LE_READ_LOCAL_SUPPORTED_FEATURES(0x2003, 0),
  LE_SET_RANDOM_ADDRESS(0x2005, 6),
  LE_SET_SCAN_PARAMETERS(0x200B, 7),
  LE_SET_SCAN_ENABLE(0x200C, 2),
  LE_CREATE_CONNECTION(0x200D, 25),
  LE_CREATE_CONNECTION_CANCEL(0x200E, 0),
  LE_READ_ACCEPT_LIST_SIZE(0x200F, 0),
  LE_CLEAR_ACCEPT_LIST(0x2010, 0),
  LE_ADD_TO_ACCEPT_LIST(0x2011, 7),
  LE_REMOVE_FROM_ACCEPT_LIST(0x2012, 7),
  LE_CONNECTION_UPDATE(0x2013, 14),
  LE_SET_HOST_CHANNEL_CLASSIFICATION(0x2014, 5),
  LE_READ_CHANNEL_MAP(0x2015, 2),
  LE_READ_SUPPORTED_STATES(0x201C, 0);

  private final int code;
  private final int parameterLength;

  Opcode(int code, int parameterLength) {
    this.code = code;
    this.parameterLength = parameterLength;
  }

  @Override
  public int code() {
    return code;
  }

  @Override
  public int parameterLength() {
    return parameterLength;
  }

  /** Whether its answer is Command Status, and not Command Complete. */
  public boolean isAnsweredByStatus() {
    return this == DISCONNECT || this == LE_CREATE_CONNECTION || this == LE_CONNECTION_UPDATE;
  }
}
