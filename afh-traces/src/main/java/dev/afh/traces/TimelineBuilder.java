package dev.afh.traces;

import com.google.common.math.LongMath;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.ConnectionTiming;
import dev.afh.traces.timing.IntervalEstimate;
import dev.afh.traces.timing.IntervalEstimator;
import dev.afh.traces.timing.StampSteps;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Makes a timeline of a file's clock and counter, which wrap, restart, and may each be absent. Each
 * row is placed by its step from the last row that could be trusted.
 */
final class TimelineBuilder {
  static final Duration MAX_LENGTH = Duration.ofDays(31);

  /** How far timestamps may be off, as when a host stamps lines in batches. */
  private static final long JITTER_MICROS = 2_000_000;

  /** A counter that advances by less than this carries on, whatever the clock says. */
  private static final int SMALL_STEP = 8;

  /** Without a clock, a counter that leaps further than this to below it has started anew. */
  private static final int NEAR_ZERO = 256;

  private static final int MAX_CLOCK_RESETS = 20;
  private static final double MAX_CLOCK_ERROR = 0.02;

  private final LongColumn times = new LongColumn();
  private final LongColumn counters = new LongColumn();
  private final IntervalChoice intervals = new IntervalChoice();
  private boolean hasTimes = true;
  private boolean hasCounters = true;
  private boolean countersWrap = true;

  private long intervalMicros;
  private long shortestMicros;
  private long latenessMicros;

  /** The file's own time and counter that the next step is measured from. */
  private long rawTime;

  private long rawCounter;
  private long counterWraps;
  private int strayTimes;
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
    countersWrap &= event.counter().orElse(0) < ConnectionTiming.COUNTER_PERIOD;
    intervals.add(event.interval());
    times.add(event.timeMicros().orElse(0));
    counters.add(event.counter().orElse(0));
  }

  /** The first event's time on the file's clock, if it has one. Ask before {@link #build}. */
  OptionalLong firstMicros() {
    return hasTimes ? OptionalLong.of(times.get(0)) : OptionalLong.empty();
  }

  /** Rewrites the columns in place, so it can be called once. */
  Timeline build(Duration assumedInterval, Place place, Warnings warnings) {
    int rows = hasTimes ? times.size() : 0;
    Optional<IntervalEstimate> estimate =
        IntervalEstimator.estimate(
            new StampSteps(rows, times::get, hasCounters ? this::eventsTo : null));
    Duration interval = intervals.choose(estimate, assumedInterval, place, warnings);
    intervalMicros = Durations.micros(interval);
    latenessMicros = estimate.map(IntervalEstimate::latenessMicros).orElse(0L);
    // A link that shows no short interval is held to 7.5 ms, which lets more restarts show.
    long classic = ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS;
    boolean isShort = Durations.micros(intervals.shortestStated().orElse(interval)) < classic;
    shortestMicros = isShort ? ConnectionTiming.MIN_INTERVAL_MICROS : classic;

    rewrite(place);
    if (clockResets > MAX_CLOCK_RESETS || backwardRows > 1 + times.size() / 4) {
      throw place.error(
          "its rows are not in order of time; sort them, and if it holds several connections, tell them apart with a 'connection' column");
    }
    if (restarts > 0) {
      warnings.warn(
          Text.format(
              "its clock or event counter starts anew %s, as after a reboot or reconnection; the parts are joined in the order written",
              Text.count(restarts, "time")));
    }
    if (strayTimes > 0) {
      warnings.warn(
          Text.format(
              "the time is damaged, or the clock was set, in %s; each is taken to follow the event before it",
              Text.count(strayTimes, "row")));
    }
    if (repeatedRows > 0) {
      warnings.warn(
          Text.format(
              "an event is repeated or out of order in %s; their packets are counted all the same",
              Text.count(repeatedRows, "row")));
    }
    return new Timeline(times, counters, interval);
  }

  /** How often a 16-bit counter wrapped. Known once the timeline is built. */
  long counterWraps() {
    return counterWraps;
  }

  private void rewrite(Place place) {
    rawTime = times.get(0);
    rawCounter = counters.get(0);
    times.set(0, 0);
    counters.set(0, 0);
    for (int row = 1; row < times.size(); row++) {
      Step step = advance(row);
      if (step.micros() > Durations.micros(MAX_LENGTH) - times.get(row - 1)) {
        throw place.error(
            Text.format(
                "claims to last over %d days by its event number %d; check that event's time and the unit of time, or split the file",
                MAX_LENGTH.toDays(), row + 1));
      }
      times.set(row, times.get(row - 1) + step.micros());
      counters.set(row, counters.get(row - 1) + step.events());
    }
  }

  /** The step to a row, which then becomes the one to measure from. */
  private Step advance(int row) {
    long micros = times.get(row) - rawTime;
    long events = hasCounters ? signed(counters.get(row) - rawCounter) : 1;
    Step step;
    if (hasTimes && events > 0 && isStray(row, micros, events)) {
      step = byCounter(events);
      boolean isNewClock = hasCounters && nextKeepsNewClock(row);
      // A clock that wraps under a counter that carries on is no fault.
      strayTimes += isNewClock && micros < 0 ? 0 : 1;
      rawTime = isNewClock ? times.get(row) : rawTime + step.micros();
    } else {
      step = step(micros, events, counters.get(row));
      // A late row is not the one to measure the next from, and jitter must not add up.
      if (step.equals(Step.NONE)) {
        return step;
      }
      rawTime = micros < 0 && step.micros() == 0 ? rawTime : times.get(row);
    }
    long reached = rawCounter + step.events();
    if (hasCounters
        && countersWrap
        && reached % ConnectionTiming.COUNTER_PERIOD == counters.get(row)) {
      counterWraps += reached / ConnectionTiming.COUNTER_PERIOD;
    }
    rawCounter = counters.get(row);
    return step;
  }

  /** Whether a row's time is wrong, as the counter or the next row contradicts it. */
  private boolean isStray(int row, long micros, long events) {
    double error = Math.abs(micros - (double) events * intervalMicros);
    if (error <= JITTER_MICROS) {
      return false;
    }
    boolean isLast = row + 1 == times.size();
    long onward = isLast ? 0 : eventsTo(row + 1);
    if (onward > 0 && onward < SMALL_STEP && nextKeepsOldClock(row) && !nextKeepsNewClock(row)) {
      return true;
    }
    // No later row can show that the last one's very long step is a damaged time.
    if (!hasCounters || events >= SMALL_STEP || (isLast && micros > Durations.micros(MAX_LENGTH))) {
      return false;
    }
    boolean fitsSomeInterval =
        micros >= -JITTER_MICROS
            && micros <= events * ConnectionTiming.MAX_INTERVAL_MICROS + JITTER_MICROS;
    boolean hidesWholeWraps =
        countersWrap
            && micros > 0
            && Math.abs(
                    Math.IEEEremainder(
                        error, (double) ConnectionTiming.COUNTER_PERIOD * intervalMicros))
                <= JITTER_MICROS;
    return !fitsSomeInterval && !hidesWholeWraps;
  }

  private boolean nextKeepsOldClock(int row) {
    return isOnTime(
        times.get(row + 1) - rawTime, hasCounters ? signed(counters.get(row + 1) - rawCounter) : 2);
  }

  private boolean nextKeepsNewClock(int row) {
    return row + 1 < times.size()
        && isOnTime(times.get(row + 1) - times.get(row), eventsTo(row + 1));
  }

  private long eventsTo(int row) {
    return hasCounters ? signed(counters.get(row) - counters.get(row - 1)) : 1;
  }

  private boolean isOnTime(long micros, long events) {
    return Math.abs(micros - (double) events * intervalMicros) <= JITTER_MICROS;
  }

  private long signed(long counterDifference) {
    return countersWrap ? (short) counterDifference : counterDifference;
  }

  private Step step(long micros, long events, long counter) {
    if (!hasCounters) {
      return byClock(micros);
    }
    boolean isNearby = !hasTimes || Math.abs(micros) <= JITTER_MICROS;
    if (isNearby && events <= 0 && events > -SMALL_STEP) {
      repeatedRows++;
      backwardRows += events < 0 ? 1 : 0;
      return Step.NONE;
    }
    if (!hasTimes && counter < rawCounter && counter < NEAR_ZERO && events > NEAR_ZERO) {
      return restart();
    }
    return hasTimes ? byBoth(micros, events) : byCounter(events);
  }

  private Step byClock(long micros) {
    backwardRows += micros < 0 ? 1 : 0;
    if (micros < -JITTER_MICROS) {
      clockResets++;
      return restart();
    }
    // A coarse clock can lengthen a step by a tick with no event missing.
    boolean isNext = micros < intervalMicros + latenessMicros;
    long events = isNext ? 1 : Math.round((double) micros / intervalMicros);
    return new Step(Math.max(0, micros), events);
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
      return byClock(micros);
    }
    double expected = (double) micros / intervalMicros;
    long wraps =
        countersWrap
            ? Math.max(0, Math.round((expected - events) / ConnectionTiming.COUNTER_PERIOD))
            : 0;
    long unwrapped = events + wraps * ConnectionTiming.COUNTER_PERIOD;
    boolean agree =
        wraps > 0
            ? Math.abs(unwrapped - expected) < MAX_CLOCK_ERROR * expected
            : events > 0
                && (double) events * shortestMicros <= micros + JITTER_MICROS
                && (double) events * ConnectionTiming.MAX_INTERVAL_MICROS >= micros - JITTER_MICROS;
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
