package dev.afh.firmware;


/** A moment on a clock. */
public record Deadline(WallClock clock, long nanos) {
  public boolean hasPassed() {
    return nanos - clock.nanos() <= 0;
  }
}
