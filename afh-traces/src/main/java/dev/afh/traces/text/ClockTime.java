package dev.afh.traces.text;

import com.google.common.base.Strings;
import dev.afh.io.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A time with hours, minutes and seconds, and perhaps a date: Zephyr's {@code 00:21:30.020,062},
 * ISO 8601, or a terminal's {@code 2024-01-02 10:11:12.345}.
 */
final class ClockTime {
  private static final String SECONDS =
      "(?:\\d{4}[-/]\\d\\d[-/]\\d\\d[T ])?\\d{1,6}:[0-5]\\d:[0-5]\\d";
  private static final String ZONE = "(?:Z|[-+]\\d\\d:\\d\\d)?";

  /** The patterns that find one in a line. They capture nothing. */
  static final String ANY = SECONDS + "(?:\\.\\d{3},\\d{3}(?!\\d)|[.,]\\d{1,9}+)?" + ZONE;

  static final String WITHOUT_COMMA = SECONDS + "(?:\\.\\d{1,9}+)?" + ZONE;

  private static final Pattern PARTS =
      Pattern.compile(
          "\\[?(?:(?<date>\\d{4}[-/]\\d\\d[-/]\\d\\d)[T ])?"
              + "(?<hours>\\d{1,6}):(?<minutes>[0-5]\\d):(?<seconds>[0-5]\\d)"
              + "(?:[.,](?<fraction>\\d{3},\\d{3}|\\d{1,9}))?(?<zone>Z|[-+]\\d\\d:?\\d\\d)?]?");

  private static final int MICROSECOND_DIGITS = 6;

  private ClockTime() {}

  static boolean matches(CharSequence text) {
    return PARTS.matcher(text).matches();
  }

  static boolean isIn(String text) {
    return PARTS.matcher(text).find();
  }

  /** The time since 00:00:00, of 1970 if it has a date; or {@link IllegalArgumentException}. */
  static long micros(String text) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(Text.quote(text) + " is no time such as 00:21:30.020");
    }
    long minutes =
        Long.parseLong(parts.group("hours")) * 60 + Long.parseLong(parts.group("minutes"));
    long seconds = minutes * 60 + Long.parseLong(parts.group("seconds"));
    try {
      String date = Objects.requireNonNullElse(parts.group("date"), "1970-01-01");
      seconds += LocalDate.parse(date.replace('/', '-')).toEpochDay() * 86_400;
      seconds -=
          ZoneOffset.of(Objects.requireNonNullElse(parts.group("zone"), "Z")).getTotalSeconds();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          Text.quote(text) + " has no valid date and zone; write year, month and day", e);
    }
    String fraction = Strings.nullToEmpty(parts.group("fraction")).replace(",", "");
    return seconds * 1_000_000
        + Long.parseLong(
            Strings.padEnd(fraction, MICROSECOND_DIGITS, '0'), 0, MICROSECOND_DIGITS, 10);
  }
}
