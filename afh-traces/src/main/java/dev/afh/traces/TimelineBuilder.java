package dev.afh.traces;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;

/** Makes a timeline of a file's clock and counter, which wrap, restart, and may each be absent. */
final class TimelineBuilder {
  private final LongColumn times = new LongColumn();
  private final LongColumn counters = new LongColumn();
  private final Multiset<Duration> statedIntervals = HashMultiset.create(2);
  private boolean hasTimes = true;
  private boolean hasCounters = true;
  private boolean countersWrap = true;
  private long counterWraps;

  /** The latest rows that state the same interval, which are counted together for speed. */
  private Optional<Duration> runInterval = Optional.empty();

  private int runRows;

  void add(RecordedEvent event) {
    hasTimes &= event.timeMicros().isPresent();
    hasCounters &= event.counter().isPresent();
    countersWrap &= event.counter().orElse(0) < ConnectionTiming.COUNTER_PERIOD;
    if (!event.interval().equals(runInterval)) {
      endRun();
      runInterval = event.interval();
    }
    runRows++;
    times.add(event.timeMicros().orElse(0));
    counters.add(event.counter().orElse(0));
  }

  /** Rewrites the columns in place, so it can be called once. */
  Timeline build(Duration assumedInterval, Place place, Warnings warnings) {
    endRun();
    IntervalEstimate estimate =
        new IntervalEstimate(times, hasTimes, hasCounters ? this::counterStep : null, place);
    Set<Duration> intervals = statedIntervals.elementSet();
    // Of several stated intervals, the one that held for the longest time.
    Optional<Duration> measured =
        intervals.stream()
            .filter(stated -> statedIntervals.size() * 2 > times.size())
            .max(
                Comparator.<Duration, Duration>comparing(
                        stated -> stated.multipliedBy(statedIntervals.count(stated)))
                    .thenComparing(Comparator.naturalOrder()))
            .map(stated -> intervals.size() == 1 ? estimate.check(stated, warnings) : stated)
            .or(estimate::measure);
    if (measured.isEmpty()) {
      warnings.warn(
          place
              + ": does not show its connection interval, so "
              + Durations.format(assumedInterval)
              + " is assumed; give another with --set link.interval=...");
    }
    Duration interval = measured.orElse(assumedInterval);
    TimelineRewrite.Columns columns =
        new TimelineRewrite.Columns(hasTimes, hasCounters, countersWrap);
    Duration shortest = intervals.stream().min(Comparator.naturalOrder()).orElse(interval);
    counterWraps =
        new TimelineRewrite(times, counters, columns, interval, shortest).run(place, warnings);
    return new Timeline(times, counters, interval);
  }

  /** How often a 16-bit counter wrapped. Known once the timeline is built. */
  long counterWraps() {
    return counterWraps;
  }

  private void endRun() {
    runInterval.ifPresent(interval -> statedIntervals.add(interval, runRows));
    runRows = 0;
  }

  private long counterStep(int row) {
    long difference = counters.get(row) - counters.get(row - 1);
    return countersWrap ? (short) difference : difference;
  }
}
