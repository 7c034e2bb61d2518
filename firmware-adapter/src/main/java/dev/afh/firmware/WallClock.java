package dev.afh.firmware;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The time by which a live run waits, as opposed to link time. Tests give one of their own. */
@FunctionalInterface
public interface WallClock {
  WallClock SYSTEM = System::nanoTime;

  /** From an arbitrary origin. It never goes back. */
  long nanos();

  /** How many times faster than real time it runs. */
  default double speed() {
    return 1;
  }

  /**
   * The clock that limits how long a device or another thread may take. A clock that runs fast
   * makes those no quicker, so it gives another here.
   */
  default WallClock timeouts() {
    return this;
  }

  default Deadline after(Duration time) {
    return new Deadline(this, nanos() + time.toNanos());
  }

  /** How long a thread must really wait for this much time to pass. */
  default long realNanos(Duration time) {
    return (long) (time.toNanos() / speed());
  }

  /** Lets about this much time pass. */
  default void pause(Duration time) {
    LockSupport.parkNanos(realNanos(time));
  }

  /** Waits until a condition holds, but no longer than the limit, and returns whether it does. */
  default boolean await(BooleanSupplier condition, Duration limit) {
    for (Deadline end = after(limit); !condition.getAsBoolean(); pause(Duration.ofMillis(2))) {
      if (end.hasPassed()) {
        return false;
      }
    }
    return true;
  }
}
