package dev.afh.traces.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What a column of an event trace, or a placeholder of a layout, can hold. */
enum Field {
  // Of several times, the later in this list is taken.
  TIME_NS,
  TIME_S,
  TIME_MS,
  TIME_US,
  EVENT,
  INTERVAL_MS,
  INTERVAL_US,
  CHANNEL,
  TX,
  ACKED,
  CRC_OK,
  LOST,
  CRC_ERRORS,
  NAK,
  RX_TIMEOUT,
  RSSI_DBM,
  MAP,
  CONNECTION,
  DROP,
  FIRST_ACKED;

  /** The exact names. {@link FieldNames} has the others that a column may have. */
  static final Map<String, Field> BY_NAME = byName();

  private final String key = name().toLowerCase(Locale.ROOT);

  String key() {
    return key;
  }

  boolean isTime() {
    return this == TIME_S || this == TIME_MS || this == TIME_US || this == TIME_NS;
  }

  boolean isInterval() {
    return this == INTERVAL_MS || this == INTERVAL_US;
  }

  /** The unit of a time or an interval, in microseconds. */
  double unitMicros() {
    return switch (this) {
      case TIME_S -> 1e6;
      case TIME_MS, INTERVAL_MS -> 1e3;
      case TIME_NS -> 1e-3;
      default -> 1;
    };
  }

  /** Whether a column of its name is taken whatever it holds. "lost" may count something else. */
  boolean isExact() {
    return this != LOST && this != INTERVAL_US;
  }

  /** Whether it says what was delivered. */
  boolean isDelivery() {
    return this == ACKED || this == CRC_OK || this == LOST;
  }

  /** Whether it counts an event's packets, or says yes or no of them. */
  boolean isCount() {
    return switch (this) {
      case TX, ACKED, CRC_OK, LOST, CRC_ERRORS, NAK, RX_TIMEOUT, FIRST_ACKED -> true;
      default -> false;
    };
  }

  private static Map<String, Field> byName() {
    Map<String, Field> names = new LinkedHashMap<>();
    for (Field field : values()) {
      names.put(field.key, field);
    }
    // Nordic's name for it.
    names.put("crc_error", CRC_ERRORS);
    return Collections.unmodifiableMap(names);
  }
}
