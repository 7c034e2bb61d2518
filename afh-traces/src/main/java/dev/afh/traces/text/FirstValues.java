package dev.afh.traces.text;

import dev.afh.api.Durations;
import dev.afh.io.Numbers;
import dev.afh.link.ConnectionTiming;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first values of a column, or of one place in a log's lines, and what they may be. */
final class FirstValues {
  /** The share of the values that must agree, as a log has the odd garbled line. */
  static final double MOST = 0.9;

  private static final int MIN_FOR_TREND = 5;
  private static final double ON_GRID_MICROS = 150;
  private static final double ON_FINE_GRID_SHARE = 0.003;

  private final List<String> values;

  /** NaN for what is no number. */
  private final double[] numbers;

  FirstValues(List<String> values) {
    this.values = values;
    numbers = values.stream().mapToDouble(FirstValues::number).toArray();
  }

  int size() {
    return values.size();
  }

  String text(int row) {
    return values.get(row);
  }

  double number(int row) {
    return numbers[row];
  }

  long count(IntPredicate isCounted) {
    return IntStream.range(0, size()).filter(isCounted).count();
  }

  boolean isEmpty() {
    return values.stream().allMatch(String::isEmpty);
  }

  long distinct() {
    return values.stream().distinct().count();
  }

  /** Whether at least this share of the values could be the field's, and they are no totals. */
  boolean suits(Field field, double share) {
    FieldValues reader = new FieldValues();
    boolean isRunningTotal = field.isCount() && rises() && distinct() >= MIN_FOR_TREND;
    return !isRunningTotal
        && values.stream().filter(value -> reader.allows(field, value)).count() >= share * size();
  }

  /** Whether they go up, and seldom down, as a clock or a counter does. */
  boolean rises() {
    double[] steps = steps();
    long ups = Arrays.stream(steps).filter(step -> step > 0).count();
    return ups > 0 && Arrays.stream(steps).filter(step -> step < 0).count() <= ups / 10;
  }

  boolean isCounter() {
    return rises() && 2 * Arrays.stream(steps()).filter(step -> step == 1).count() >= size();
  }

  boolean isClockTime() {
    return size() > 0 && values.stream().filter(ClockTime::matches).count() >= MOST * size();
  }

  boolean isWords() {
    return Arrays.stream(numbers).allMatch(Double::isNaN);
  }

  /** Whether a value comes back after another, as those of simultaneous connections do. */
  boolean alternates() {
    return count(row -> row > 0 && !text(row).equals(text(row - 1))) > 2 * distinct();
  }

  /** The units of time in which the usual step is a connection interval. */
  List<Field> likelyTimeUnits() {
    double[] steps = Arrays.stream(steps()).filter(step -> step > 0).sorted().toArray();
    if (!rises()) {
      return List.of();
    }
    double median = steps[steps.length / 2];
    double usual =
        Arrays.stream(steps)
            .filter(step -> Math.abs(step - median) < median / 2)
            .average()
            .orElse(0);
    return Stream.of(Field.TIME_S, Field.TIME_MS, Field.TIME_US, Field.TIME_NS)
        .filter(unit -> isInterval(Math.min(usual * unit.unitMicros(), 1e9)))
        .toList();
  }

  /** Short intervals lie so close together that only a near match means anything. */
  private static boolean isInterval(double micros) {
    long classic = Durations.micros(ConnectionTiming.nearestClassicInterval(micros));
    long fine = Durations.micros(ConnectionTiming.nearestFineInterval(micros));
    return ConnectionTiming.isClassicInterval(classic)
        ? Math.abs(micros - classic) <= ON_GRID_MICROS
        : fine >= ConnectionTiming.MIN_INTERVAL_MICROS
            && fine <= ConnectionTiming.MAX_INTERVAL_MICROS
            && Math.abs(micros - fine) <= ON_FINE_GRID_SHARE * fine;
  }

  private double[] steps() {
    return IntStream.range(1, size()).mapToDouble(row -> numbers[row] - numbers[row - 1]).toArray();
  }

  private static double number(String text) {
    try {
      if (ClockTime.matches(text)) {
        return (double) ClockTime.micros(text);
      }
      return text.startsWith("0x")
          ? (double) Numbers.whole("", text, 0, Long.MAX_VALUE)
          : new Numbers().decimal("", text);
    } catch (IllegalArgumentException noNumber) {
      return Double.NaN;
    }
  }
}
