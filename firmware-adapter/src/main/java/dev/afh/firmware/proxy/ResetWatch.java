package dev.afh.firmware.proxy;

import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Notices a host that has given up on its Reset. Linux does so after 2 s, and tries again only once
 * it has been hung up on.
 */
final class ResetWatch {
  /** No known host has given up on an answer that comes within this. */
  private static final Duration PROMPT = Duration.ofMillis(1500);

  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final WallClock timeouts;
  private Deadline prompt = Deadline.PASSED;
  private @Nullable Deadline givenUp;
  private boolean isAnswered;

  ResetWatch(WallClock clock) {
    timeouts = clock.timeouts();
  }

  /** A host that goes on after a late answer was still waiting for it. */
  void onHostPacket(Packet packet) {
    if (isAnswered) {
      stop();
    }
    if (givenUp == null && Opcode.RESET.matches(packet)) {
      prompt = timeouts.after(PROMPT);
      givenUp = timeouts.after(PATIENCE);
    }
  }

  void onAnswer() {
    if (prompt.hasPassed()) {
      isAnswered = true;
    } else {
      stop();
    }
  }

  boolean hasHostGivenUp() {
    return givenUp != null && givenUp.hasPassed();
  }

  void stop() {
    givenUp = null;
    isAnswered = false;
  }
}
