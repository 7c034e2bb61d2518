package dev.afh.firmware.hci;

/** The codes of the events and subevents that a minimal central meets. */
public final class EventCode {
  public static final int DISCONNECTION_COMPLETE = 0x05;
  public static final int READ_REMOTE_VERSION_COMPLETE = 0x0C;
  public static final int COMMAND_COMPLETE = 0x0E;
  public static final int COMMAND_STATUS = 0x0F;
  public static final int HARDWARE_ERROR = 0x10;
  public static final int NUMBER_OF_COMPLETED_PACKETS = 0x13;
  public static final int DATA_BUFFER_OVERFLOW = 0x1A;
  public static final int LE_META = 0x3E;
  public static final int VENDOR = 0xFF;

  public static final int LE_CONNECTION_COMPLETE = 0x01;
  public static final int LE_ADVERTISING_REPORT = 0x02;
  public static final int LE_CONNECTION_UPDATE_COMPLETE = 0x03;
  public static final int LE_READ_REMOTE_FEATURES_COMPLETE = 0x04;
  public static final int LE_ENHANCED_CONNECTION_COMPLETE = 0x0A;
  public static final int LE_EXTENDED_ADVERTISING_REPORT = 0x0D;
  public static final int LE_SCAN_TIMEOUT = 0x11;
  public static final int LE_CHANNEL_SELECTION_ALGORITHM = 0x14;
  public static final int LE_SUBRATE_CHANGE = 0x23;
  public static final int LE_ENHANCED_CONNECTION_COMPLETE_V2 = 0x29;
  public static final int LE_CONNECTION_RATE_CHANGE = 0x37;

  private EventCode() {}

  /** Whether a controller can send such an event under the mask that {@link Commands} sets. */
  static boolean isPlausible(int code, int parameterLength) {
    return switch (code) {
      case DISCONNECTION_COMPLETE, COMMAND_STATUS -> parameterLength == 4;
      case HARDWARE_ERROR, DATA_BUFFER_OVERFLOW -> parameterLength == 1;
      case NUMBER_OF_COMPLETED_PACKETS -> parameterLength % 4 == 1;
      case COMMAND_COMPLETE -> parameterLength >= 3;
      case LE_META, VENDOR -> parameterLength >= 1;
      default -> false;
    };
  }
}
