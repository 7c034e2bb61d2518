package dev.afh.traces;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds a recording's connection interval from its timestamps, or checks the one it states. */
final class IntervalEstimate {
  private static final int ROWS_FOR_CHECK = 100_000;
  private static final long MILLISECOND = 1000;

  /** The ratio of two spacings from which they disagree. */
  private static final double DISAGREEMENT = 1.2;

  /** Without a counter, missing events lengthen the steps, and only a wrong unit shows. */
  private static final double DISAGREEMENT_WITHOUT_COUNTER = 500;

  private static final String CHECK_UNIT =
      "check the unit of its times (time_s, time_ms or time_us)";

  private final LongColumn times;
  private final @Nullable IntToLongFunction counterStep;
  private final int rows;
  private final Place place;

  /**
   * Takes the file's own times, if it has any.
   *
   * @param counterStep the events from the row before to a row; null without a counter
   */
  IntervalEstimate(
      LongColumn times, boolean hasTimes, @Nullable IntToLongFunction counterStep, Place place) {
    this.times = times;
    this.counterStep = counterStep;
    this.place = place;
    rows = hasTimes ? times.size() : 0;
  }

  /** The prevailing interval; empty if the rows do not show one. */
  Optional<Duration> measure() {
    Optional<Spacing> spacing = spacing(rows);
    if (spacing.isPresent() && !spacing.get().isPossible()) {
      throw place.error(
          "its events are "
              + spacing.get()
              + " apart, but a connection interval is a multiple of 125us from 375us to 4s; "
              + CHECK_UNIT);
    }
    return spacing.map(Spacing::interval);
  }

  /** The one interval that the file states, or the one that it was rounded from. */
  Duration check(Duration stated, Warnings warnings) {
    long micros = Durations.micros(stated);
    Optional<Spacing> spacing = spacing(Math.min(rows, ROWS_FOR_CHECK));
    // Firmware that prints whole milliseconds gives 11 for 11.25.
    if (micros % MILLISECOND == 0 && micros % ConnectionTiming.INTERVAL_UNIT_MICROS != 0) {
      Duration shown =
          spacing.map(Spacing::interval).orElse(ConnectionTiming.nearestInterval((double) micros));
      if (ConnectionTiming.isClassicInterval(Durations.micros(shown))
          && Math.abs(Durations.micros(shown) - micros) < MILLISECOND) {
        warnings.warn(
            place
                + ": its interval of "
                + Durations.format(stated)
                + " is taken to be rounded from "
                + Durations.format(shown)
                + "; if it is exact, give times in microseconds that show it");
        return shown;
      }
    }
    double limit = counterStep == null ? DISAGREEMENT_WITHOUT_COUNTER : DISAGREEMENT;
    spacing
        .filter(shown -> shown.hasEnoughBlocks() && ratio(shown.micros(), (double) micros) > limit)
        .ifPresent(
            shown ->
                warnings.warn(
                    place
                        + ": states an interval of "
                        + Durations.format(stated)
                        + ", but its events are "
                        + shown
                        + " apart; check the interval, and "
                        + CHECK_UNIT));
    return stated;
  }

  private Optional<Spacing> spacing(int firstRows) {
    IntToLongFunction events = counterStep;
    if (firstRows == 0) {
      return Optional.empty();
    } else if (events == null) {
      return new TimeSteps(times).spacing();
    }
    return Spacing.of(times, firstRows, events, Spacing.BLOCKS)
        .filter(spacing -> !spacing.isShort() || !isWithinBatches(spacing, firstRows, events));
  }

  /** Lines that a host stamped in long batches look like a short interval, but not for long. */
  private boolean isWithinBatches(Spacing spacing, int firstRows, IntToLongFunction events) {
    return Spacing.of(times, firstRows, events, Spacing.LONG_BLOCKS)
        .filter(longer -> longer.micros() > 2 * spacing.micros())
        .isPresent();
  }

  private static double ratio(double one, double other) {
    return Math.max(one / other, other / one);
  }
}
