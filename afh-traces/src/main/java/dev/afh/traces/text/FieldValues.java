package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.Require;
import dev.afh.io.Numbers;
import dev.afh.link.ConnectionTiming;
import dev.afh.traces.RecordedEvent;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * Reads the values of one file's fields. Each method throws {@link IllegalArgumentException} with
 * what is allowed.
 */
final class FieldValues {
  /** Room for Unix time in microseconds, well short of an overflow. */
  private static final double MAX_TIME_MICROS = 1e17;

  /** With TRUE and FALSE as a spreadsheet in German, French or Spanish saves them. */
  private static final String YES = "true|yes|y|wahr|vrai|verdadero";

  private static final String NO = "false|no|n|falsch|faux|falso";

  /** These say how a packet fared, so they suit only the fields that count good ones. */
  private static final String GOOD = YES + "|ok|acked|ack|success|passed|pass|good";

  private static final String BAD =
      NO + "|nok|nak|nack|failure|failed|fail|lost|missed|timeout|error|err|bad";

  private static final Pattern YES_WORD = Pattern.compile("(?i)" + YES);
  private static final Pattern NO_WORD = Pattern.compile("(?i)" + NO);
  private static final Pattern GOOD_WORD = Pattern.compile("(?i)" + GOOD);
  private static final Pattern BAD_WORD = Pattern.compile("(?i)" + BAD);

  private static final Pattern ABSENT = Pattern.compile("(?i)#?n/?a|nan|null|none|-");

  private final Numbers numbers = new Numbers();
  private double lastIntervalValue = Double.NaN;
  private Optional<Duration> lastInterval = Optional.empty();

  /** The pattern of the words that a field may have in place of a number. */
  static String words(Field field) {
    return "(?i:"
        + (countsGood(field) ? GOOD + "|" + BAD : field.isCount() ? YES + "|" + NO : "true|false")
        + ")";
  }

  /** A channel, a counter, a count or a flag. */
  static long whole(Field field, CharSequence text) {
    long max = max(field);
    long plain = Numbers.plainWhole(text);
    return plain >= 0 && plain <= max ? plain : spelledOtherwise(field, text.toString(), max);
  }

  /** A time in the field's unit, or one with hours and minutes, which shows its own. */
  long micros(Field field, CharSequence text) {
    double time = numbers.plainDecimal(text);
    if (Double.isNaN(time)) {
      String spelled = text.toString();
      if (spelled.contains(":")) {
        return ClockTime.micros(spelled);
      }
      time = numbers.decimal(field.key(), spelled);
    }
    double unit = field.unitMicros();
    if (Math.abs(time) * unit > MAX_TIME_MICROS) {
      Require.between(field.key(), time, -MAX_TIME_MICROS / unit, MAX_TIME_MICROS / unit);
    }
    return Math.round(time * unit);
  }

  Optional<Duration> interval(Field field, CharSequence text) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    double value = numbers.decimal(field.key(), text);
    if (value != lastIntervalValue) {
      double unit = field.unitMicros();
      Require.between(
          field.key(),
          value,
          ConnectionTiming.MIN_INTERVAL_MICROS / unit,
          ConnectionTiming.MAX_INTERVAL_MICROS / unit);
      Duration fine = ConnectionTiming.nearestFineInterval(value * unit);
      boolean isExact = Math.abs(Durations.micros(fine) - value * unit) < 1;
      lastInterval = Optional.of(isExact ? fine : ConnectionTiming.nearestInterval(value * unit));
      lastIntervalValue = value;
    }
    return lastInterval;
  }

  /** Whether a measurement is left out, as R, pandas, spreadsheets and people mark that. */
  static boolean isAbsent(CharSequence text) {
    return text.isEmpty()
        || (!Character.isDigit(text.charAt(text.length() - 1)) && ABSENT.matcher(text).matches());
  }

  OptionalInt rssi(CharSequence text) {
    if (isAbsent(text)) {
      return OptionalInt.empty();
    }
    double dbm = numbers.decimal(Field.RSSI_DBM.key(), text);
    Require.between(Field.RSSI_DBM.key(), dbm, -127, EnergySurvey.NOT_MEASURED);
    return Math.round(dbm) == EnergySurvey.NOT_MEASURED
        ? OptionalInt.empty()
        : OptionalInt.of((int) Math.round(dbm));
  }

  /** Whether the field could hold this text. */
  boolean allows(Field field, String text) {
    try {
      return switch (field) {
        case TIME_NS, TIME_S, TIME_MS, TIME_US -> micros(field, text) > Long.MIN_VALUE;
        case INTERVAL_MS, INTERVAL_US -> text.isEmpty() || interval(field, text).isPresent();
        // Some firmware prints an RSSI without its minus.
        case RSSI_DBM -> rssi(text).orElse(0) <= 20;
        case MAP -> MapColumn.isMap(text);
        case CONNECTION, DROP -> true;
        case CRC_ERRORS, NAK, RX_TIMEOUT, FIRST_ACKED -> isAbsent(text) || whole(field, text) >= 0;
        case EVENT, CHANNEL, TX, ACKED, CRC_OK, LOST -> whole(field, text) >= 0;
      };
    } catch (IllegalArgumentException notAllowed) {
      return false;
    }
  }

  /** As {@link String#contentEquals}, which is slow here: all of Java shares its compiled code. */
  static boolean isSame(String known, CharSequence text) {
    int length = known.length();
    if (length != text.length()) {
      return false;
    }
    for (int at = 0; at < length; at++) {
      if (known.charAt(at) != text.charAt(at)) {
        return false;
      }
    }
    return true;
  }

  private static long spelledOtherwise(Field field, String text, long max) {
    if (field.isCount() && (countsGood(field) ? GOOD_WORD : YES_WORD).matcher(text).matches()) {
      return 1;
    } else if (field.isCount()
        && (countsGood(field) ? BAD_WORD : NO_WORD).matcher(text).matches()) {
      return 0;
    }
    return Numbers.whole(field.key(), text, 0, max);
  }

  private static boolean countsGood(Field field) {
    return field == Field.ACKED || field == Field.CRC_OK || field == Field.FIRST_ACKED;
  }

  private static long max(Field field) {
    if (field == Field.CHANNEL) {
      return ChannelMap.CHANNEL_COUNT - 1;
    } else if (field == Field.EVENT) {
      return 1L << 48;
    }
    return field == Field.RX_TIMEOUT || field == Field.FIRST_ACKED ? 1 : RecordedEvent.MAX_PACKETS;
  }
}
