package dev.afh.runtime.trace;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.LongMath;
import dev.afh.api.Durations;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.io.Warnings;
import dev.afh.runtime.loop.LinkSettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;

/** Makes a timeline of a file's clock and counter, which wrap, restart, and may each be absent. */
final class TimelineBuilder {
  private static final Duration MAX_LENGTH = Duration.ofDays(31);
  private static final long COUNTER_PERIOD = 65_536;

  /** How far timestamps may be off, as when a host stamps lines in batches. */
  private static final long JITTER_MICROS = 2_000_000;

  private static final int MAX_CLOCK_RESETS = 20;
  private static final long MIN_INTERVAL_MICROS = Durations.micros(LinkSettings.MIN_INTERVAL);
  private static final long MAX_INTERVAL_MICROS = Durations.micros(LinkSettings.MAX_INTERVAL);

  private final LongColumn times = new LongColumn();
  private final LongColumn counters = new LongColumn();
  private final Multiset<Duration> statedIntervals = HashMultiset.create(2);
  private boolean hasTimes = true;
  private boolean hasCounters = true;
  private boolean countersWrap = true;
  private long intervalMicros;
  private int restarts;
  private int clockResets;
  private int backwardRows;
  private int repeatedRows;

  private record Step(long micros, long events) {
    static final Step NONE = new Step(0, 0);
  }

  void add(RecordedEvent event) {
    hasTimes &= event.timeMicros().isPresent();
    hasCounters &= event.counter().isPresent();
    countersWrap &= event.counter().orElse(0) < COUNTER_PERIOD;
    event.interval().ifPresent(statedIntervals::add);
    times.add(event.timeMicros().orElse(0));
    counters.add(event.counter().orElse(0));
  }

  /** Rewrites the columns in place, so it can be called once. */
  Timeline build(Duration assumedInterval, Place place, Warnings warnings) {
    // Of several stated intervals, the one that held for the longest time.
    Optional<Duration> measured =
        statedIntervals.elementSet().stream()
            .filter(stated -> statedIntervals.size() * 2 > times.size())
            .max(
                Comparator.<Duration, Duration>comparing(
                        stated -> stated.multipliedBy(statedIntervals.count(stated)))
                    .thenComparing(Comparator.naturalOrder()))
            .or(
                () ->
                    hasTimes
                        ? IntervalEstimate.of(times, hasCounters ? this::counterStep : null, place)
                        : Optional.empty());
    if (measured.isEmpty()) {
      warnings.warn(
          place
              + ": does not show its connection interval, so "
              + Durations.format(assumedInterval)
              + " is assumed; give another with --set link.interval=...");
    }
    Duration interval = measured.orElse(assumedInterval);
    intervalMicros = Durations.micros(interval);
    rewrite(place);
    if (clockResets > MAX_CLOCK_RESETS || backwardRows > 1 + times.size() / 4) {
      throw place.error(
          "its rows are not in order of time; sort them, and if it holds several connections, tell them apart with a 'connection' column");
    }
    if (restarts > 0) {
      warnings.warn(
          place
              + ": its clock or event counter starts anew "
              + Text.count(restarts, "time")
              + ", as after a reboot or reconnection; the parts are joined in the order written");
    }
    if (repeatedRows > 0) {
      warnings.warn(
          place
              + ": an event is repeated or out of order in "
              + Text.count(repeatedRows, "row")
              + "; their packets are counted all the same");
    }
    return new Timeline(times, counters, interval);
  }

  private void rewrite(Place place) {
    long rawTime = times.get(0);
    long rawCounter = counters.get(0);
    times.set(0, 0);
    counters.set(0, 0);
    for (int row = 1; row < times.size(); row++) {
      Step step = step(times.get(row) - rawTime, signed(counters.get(row) - rawCounter));
      // A late row is not the one to measure the next from, and jitter must not add up.
      if (!step.equals(Step.NONE)) {
        rawTime = times.get(row) < rawTime && step.micros() == 0 ? rawTime : times.get(row);
        rawCounter = counters.get(row);
      }
      if (step.micros() > Durations.micros(MAX_LENGTH) - times.get(row - 1)) {
        throw place.error(
            "claims to last over "
                + MAX_LENGTH.toDays()
                + " days by its event number "
                + (row + 1)
                + "; check that event's time and the unit of time, or split the file");
      }
      times.set(row, times.get(row - 1) + step.micros());
      counters.set(row, counters.get(row - 1) + step.events());
    }
  }

  private long counterStep(int row) {
    return signed(counters.get(row) - counters.get(row - 1));
  }

  private long signed(long counterDifference) {
    return countersWrap ? (short) counterDifference : counterDifference;
  }

  private Step step(long micros, long events) {
    if (!hasCounters) {
      return byClock(micros);
    }
    boolean isNearby = !hasTimes || Math.abs(micros) <= JITTER_MICROS;
    if (isNearby && events <= 0 && events > -8) {
      repeatedRows++;
      backwardRows += events < 0 ? 1 : 0;
      return Step.NONE;
    }
    return hasTimes ? byBoth(micros, events) : byCounter(events);
  }

  private Step byClock(long micros) {
    backwardRows += micros < 0 ? 1 : 0;
    if (micros < -JITTER_MICROS) {
      clockResets++;
      return restart();
    }
    return new Step(Math.max(0, micros), Math.max(1, Math.round((double) micros / intervalMicros)));
  }

  private Step byCounter(long events) {
    if (events < 0) {
      backwardRows++;
      return restart();
    }
    return new Step(LongMath.saturatedMultiply(events, intervalMicros), events);
  }

  private Step byBoth(long micros, long events) {
    if (micros < -JITTER_MICROS) {
      // A clock that wraps under a counter that carries on is no restart.
      return events > 0 && events < 8 ? byCounter(events) : byClock(micros);
    }
    double expected = (double) micros / intervalMicros;
    long wraps = countersWrap ? Math.max(0, Math.round((expected - events) / COUNTER_PERIOD)) : 0;
    long unwrapped = events + wraps * COUNTER_PERIOD;
    boolean agree =
        wraps > 0
            ? Math.abs(unwrapped - expected) < 0.02 * expected
            : events > 0
                && (double) events * MIN_INTERVAL_MICROS <= micros + JITTER_MICROS
                && (double) events * MAX_INTERVAL_MICROS >= micros - JITTER_MICROS;
    if (agree) {
      return new Step(Math.max(0, micros), unwrapped);
    }
    restarts++;
    return byClock(micros);
  }

  private Step restart() {
    restarts++;
    return new Step(intervalMicros, 1);
  }
}
