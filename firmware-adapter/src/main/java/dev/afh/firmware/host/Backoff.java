package dev.afh.firmware.host;

import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Waits that double from a quarter of a second to eight. */
final class Backoff {
  private static final Duration FIRST = Duration.ofMillis(250);
  private static final Duration LONGEST = Duration.ofSeconds(8);

  /** What has held this long was a success, so the next wait is the shortest again. */
  private static final Duration PROOF = Duration.ofSeconds(10);

  private final WallClock clock;
  private Duration next = FIRST;
  private Deadline ready;
  private @Nullable Deadline proven;

  Backoff(WallClock clock) {
    this.clock = clock;
    ready = clock.after(Duration.ZERO);
  }

  void succeed() {
    proven = clock.after(PROOF);
  }

  /** Starts a wait, and returns its length. */
  Duration fail() {
    Duration wait = proven != null && proven.hasPassed() ? FIRST : next;
    proven = null;
    ready = clock.after(wait);
    next = Collections.min(List.of(wait.multipliedBy(2), LONGEST));
    return wait;
  }

  boolean isReady() {
    return ready.hasPassed();
  }

  long readyNanos() {
    return ready.nanos();
  }
}
