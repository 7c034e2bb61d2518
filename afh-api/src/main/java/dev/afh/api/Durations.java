package dev.afh.api;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as settings spell them, and as the microseconds of link time. */
public final class Durations {
  private static final Pattern TEXT =
      Pattern.compile("(-?(?:\\d{1,15}(?:\\.\\d{1,12})?|\\.\\d{1,12}))\\s*(\\p{L}+)");
  private static final BigDecimal LONGEST_MICROS = BigDecimal.valueOf(Long.MAX_VALUE / 1000);

  private Durations() {}

  /** Reads a number and a unit (us, ms, s, m, h or d), such as {@code 7.5ms} or {@code 10m}. */
  public static Duration parse(String text) {
    Matcher parts = TEXT.matcher(text.strip());
    long unit = parts.matches() ? unitMicros(parts.group(2)) : 0;
    if (unit == 0) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is no duration; write a number and a unit (us, ms, s, m, h or d), such as 7.5ms or 10m");
    }
    BigDecimal micros = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (micros.abs().compareTo(LONGEST_MICROS) > 0 || micros.stripTrailingZeros().scale() > 0) {
      throw new IllegalArgumentException(
          "'" + text + "' must be whole microseconds, and under 292 years");
    }
    return ofMicros(micros.longValueExact());
  }

  /** Writes a duration so that {@link #parse} reads it back, to the microsecond. */
  public static String format(Duration duration) {
    long micros = micros(duration);
    for (String unit : List.of("d", "h", "m")) {
      if (micros != 0 && micros % unitMicros(unit) == 0) {
        return micros / unitMicros(unit) + unit;
      }
    }
    boolean underASecond = micros != 0 && micros > -1_000_000 && micros < 1_000_000;
    return BigDecimal.valueOf(micros, underASecond ? 3 : 6).stripTrailingZeros().toPlainString()
        + (underASecond ? "ms" : "s");
  }

  /** The duration in the unit of {@link ConnectionEvent#timeMicros()}. */
  public static long micros(Duration duration) {
    return TimeUnit.MICROSECONDS.convert(duration);
  }

  /** The duration of so much link time. */
  public static Duration ofMicros(long micros) {
    return Duration.of(micros, ChronoUnit.MICROS);
  }

  private static long unitMicros(String unit) {
    return switch (unit) {
      case "us", "µs", "μs" -> 1L;
      case "ms" -> 1_000L;
      case "s", "sec" -> 1_000_000L;
      case "m", "min" -> 60_000_000L;
      case "h" -> 3_600_000_000L;
      case "d" -> 86_400_000_000L;
      default -> 0L;
    };
  }
}
