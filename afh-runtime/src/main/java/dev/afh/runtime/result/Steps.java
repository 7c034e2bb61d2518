package dev.afh.runtime.result;

import dev.afh.api.Durations;
import java.time.Duration;
import java.util.Collections;

/** The equal steps into which a picture cuts a time. */
public record Steps(int count, long lengthMicros) {
  private static final int MIN_EVENTS = 5;

  /** As many as wanted, but no shorter than five events. */
  public static Steps of(Duration length, Duration interval, int wanted) {
    return new Steps(
        (int) Math.max(1, Math.min(wanted, length.dividedBy(interval) / MIN_EVENTS)),
        Durations.micros(length));
  }

  /** Of several links, the quickest counts. */
  public static Steps of(SourceInfo source, int wanted) {
    return of(source.duration(), Collections.min(source.intervals()), wanted);
  }

  /** The step of a time. */
  public int at(long timeMicros) {
    return Math.min(count - 1, (int) ((timeMicros + 1) * ((double) count / lengthMicros)));
  }

  /** The time that is so many steps from the start. */
  long micros(double steps) {
    return (long) (steps * lengthMicros / count);
  }
}
