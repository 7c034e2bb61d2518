package dev.afh.traces;

import dev.afh.api.Durations;
import java.time.Duration;

/**
 * When each recorded event happened, counted from the first. Neither time nor counter goes back.
 *
 * @param interval the connection interval; the prevailing one, if it changed
 */
public record Timeline(LongColumn times, LongColumn counters, Duration interval) {
  public long timeMicros(int row) {
    return times.get(row);
  }

  /** The unwrapped event counter. Where it jumps, events are missing. */
  public long counter(int row) {
    return counters.get(row);
  }

  /** From the first event to the end of the last, in whole intervals. */
  public Duration length() {
    return interval.multipliedBy(
        Math.round((double) times.get(times.size() - 1) / Durations.micros(interval)) + 1);
  }
}
