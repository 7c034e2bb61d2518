package dev.afh.distribution;

import dev.afh.firmware.WallClock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A clock for commands in this JVM, on which back-off and pacing pass quickly. Timeouts take their
 * real time, so that a busy machine trips none, unless the test skips them.
 */
final class HastenedClock implements WallClock {
  private final int speed;
  private final long startNanos = System.nanoTime();
  private final AtomicLong skippedNanos = new AtomicLong();
  private final WallClock timeouts = () -> System.nanoTime() + skippedNanos.get();

  HastenedClock(int speed) {
    this.speed = speed;
  }

  /** Brings every timeout that is running so much nearer. */
  void skip(Duration time) {
    skippedNanos.addAndGet(time.toNanos());
  }

  @Override
  public long nanos() {
    return (System.nanoTime() - startNanos) * speed;
  }

  @Override
  public double speed() {
    return speed;
  }

  @Override
  public WallClock timeouts() {
    return timeouts;
  }
}
