package dev.afh.traces;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.ConnectionTiming;
import dev.afh.traces.timing.IntervalEstimate;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;

/** Settles a recording's interval: the one that its rows state, or else the one that they show. */
final class IntervalChoice {
  private static final long MILLISECOND = 1000;

  private static final String CHECK_UNIT =
      "check the unit of its times (time_s, time_ms or time_us)";

  private final Multiset<Duration> stated = HashMultiset.create(2);
  private int rows;

  /** The latest rows that state the same interval, which are counted together for speed. */
  private Optional<Duration> runInterval = Optional.empty();

  private int runStart;

  void add(Optional<Duration> interval) {
    if (!interval.equals(runInterval)) {
      endRun();
      runInterval = interval;
    }
    rows++;
  }

  /** Of several stated intervals, the one that held for the longest time. */
  Duration choose(
      Optional<IntervalEstimate> estimate, Duration assumed, Place place, Warnings warnings) {
    endRun();
    if (stated.size() * 2L > rows) {
      Comparator<Duration> byTime =
          Comparator.comparing(one -> one.multipliedBy(stated.count(one)));
      Duration longest =
          Collections.max(stated.elementSet(), byTime.thenComparing(Comparator.naturalOrder()));
      return stated.elementSet().size() == 1 ? check(longest, estimate, warnings) : longest;
    } else if (estimate.isEmpty()) {
      warnings.warn(
          Text.format(
              "does not show its connection interval, so %s is assumed; give another with --set link.interval=...",
              Durations.format(assumed)));
      return assumed;
    } else if (!estimate.get().isPossible()) {
      throw place.error(
          Text.format(
              "its events are %s apart, but a connection interval is a multiple of 125us from 375us to 4s; %s",
              estimate.get(), CHECK_UNIT));
    }
    return estimate.get().interval();
  }

  Optional<Duration> shortestStated() {
    return stated.elementSet().stream().min(Comparator.naturalOrder());
  }

  private void endRun() {
    runInterval.ifPresent(interval -> stated.add(interval, rows - runStart));
    runStart = rows;
  }

  /** The one interval that the file states, or the one that it was rounded from. */
  private static Duration check(
      Duration stated, Optional<IntervalEstimate> estimate, Warnings warnings) {
    long micros = Durations.micros(stated);
    // Firmware that prints whole milliseconds gives 11 for 11.25.
    if (micros % MILLISECOND == 0 && micros % ConnectionTiming.INTERVAL_UNIT_MICROS != 0) {
      Duration shown =
          estimate
              .map(IntervalEstimate::interval)
              .orElse(ConnectionTiming.nearestInterval((double) micros));
      if (ConnectionTiming.isClassicInterval(Durations.micros(shown))
          && Math.abs(Durations.micros(shown) - micros) < MILLISECOND) {
        warnings.warn(
            Text.format(
                "its interval of %s is taken to be rounded from %s; if it is exact, give times in microseconds that show it",
                Durations.format(stated), Durations.format(shown)));
        return shown;
      }
    }

    if (estimate.isPresent() && estimate.get().contradicts(micros)) {
      warnings.warn(
          Text.format(
              "states an interval of %s, but its events are %s apart; check the interval, and %s",
              Durations.format(stated), estimate.get(), CHECK_UNIT));
    }
    return stated;
  }
}
