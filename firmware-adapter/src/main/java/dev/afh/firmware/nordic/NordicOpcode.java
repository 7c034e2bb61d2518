package dev.afh.firmware.nordic;

import dev.afh.firmware.hci.CommandType;

/** The vendor commands that afh sends or the virtual board knows. */
public enum NordicOpcode implements CommandType {
  READ_VERSION_INFORMATION(0xFC01, 0),
  READ_SUPPORTED_COMMANDS(0xFC02, 0),
  WRITE_BD_ADDR(0xFC06, 6),
  READ_STATIC_ADDRESSES(0xFC09, 0),
  QOS_REPORT_ENABLE(0xFD04, 1),
  SET_EVENT_LENGTH(0xFD05, 4),
  QOS_SURVEY_ENABLE(0xFD0E, 5),
  SET_CENTRAL_EVENT_SPACING(0xFD12, 4),
  GET_NEXT_EVENT_COUNTER(0xFD14, 2);

  private final int code;
  private final int parameterLength;

  NordicOpcode(int code, int parameterLength) {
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
}
