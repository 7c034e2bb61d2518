package dev.afh.firmware;

import java.time.Duration;

/** A moment on the wall clock, by the monotonic timer. */
public record Deadline(long nanos) {
  public static Deadline in(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  public boolean hasPassed() {
    return nanos - System.nanoTime() <= 0;
  }
}
