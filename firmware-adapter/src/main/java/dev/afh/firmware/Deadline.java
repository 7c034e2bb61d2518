package dev.afh.firmware;

/** A moment on a clock. */
public record Deadline(WallClock clock, long nanos) {
  public static final Deadline PASSED = new Deadline(() -> 0, 0);

  public boolean hasPassed() {
    return nanos - clock.nanos() <= 0;
  }
}
