package dev.afh.link;

import dev.afh.api.Durations;
import java.time.Duration;

/** How the Link Layer counts time (Core Specification, Vol 6, Part B, 4.5.1). */
public final class ConnectionTiming {
  /** The unit of transmit windows, and of the classic intervals that a connection starts with. */
  public static final long INTERVAL_UNIT_MICROS = 1250;

  public static final long MIN_CLASSIC_INTERVAL_MICROS = 7500;

  /** The unit of the intervals that Core 6.2 and vendors' extensions can change a connection to. */
  public static final long FINE_INTERVAL_UNIT_MICROS = 125;

  public static final long MIN_INTERVAL_MICROS = 375;
  public static final long MAX_INTERVAL_MICROS = 4_000_000;

  /** A subrated connection uses one event in so many, at most. */
  public static final int MAX_SUBRATE_FACTOR = 500;

  /** The connection event counter has 16 bits. */
  public static final int COUNTER_PERIOD = 65_536;

  private ConnectionTiming() {}

  /** Whether a link can run at an interval that was read in its unit. */
  public static boolean isInterval(long micros) {
    return micros >= MIN_INTERVAL_MICROS && micros <= MAX_INTERVAL_MICROS;
  }

  /** Whether HCI's LE Create Connection can ask for this interval. */
  public static boolean isClassicInterval(long micros) {
    return micros >= MIN_CLASSIC_INTERVAL_MICROS
        && micros <= MAX_INTERVAL_MICROS
        && micros % INTERVAL_UNIT_MICROS == 0;
  }

  /**
   * The interval that a time from a jittery clock most likely stands for: the nearest multiple of
   * 1.25 ms where that is 7.5 ms or more, as nearly all such links use those, and else of 125 µs.
   */
  public static Duration nearestInterval(double micros) {
    Duration classic = nearestClassicInterval(micros);
    return Durations.micros(classic) >= MIN_CLASSIC_INTERVAL_MICROS
        ? classic
        : nearestFineInterval(micros);
  }

  /** The multiple of 1.25 ms that is nearest to a time. */
  public static Duration nearestClassicInterval(double micros) {
    return nearestMultiple(micros, INTERVAL_UNIT_MICROS);
  }

  /** The multiple of 125 µs that is nearest to a time, for one that is known exactly. */
  public static Duration nearestFineInterval(double micros) {
    return nearestMultiple(micros, FINE_INTERVAL_UNIT_MICROS);
  }

  private static Duration nearestMultiple(double micros, long unitMicros) {
    return Durations.ofMicros(Math.round(micros / unitMicros) * unitMicros);
  }
}
