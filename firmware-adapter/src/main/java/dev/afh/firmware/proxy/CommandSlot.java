package dev.afh.firmware.proxy;

import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one command that is in flight, whoever sent it. A controller may silently drop a command that
 * comes before the last one's answer, and hosts do not all keep to their credits.
 */
final class CommandSlot {
  /**
   * How long an unanswered command of the proxy's may hold up the host's: half of the 2 s for which
   * NimBLE waits.
   */
  static final Duration PATIENCE = Duration.ofSeconds(1);

  /** The host's commands may be slow ones, so they get this many times the patience. */
  private static final int HOST_PATIENCE_FACTOR = 5;

  /** After one of its own commands went unanswered, the proxy rests for so many times as long. */
  private static final int REST_FACTOR = 10;

  private static final int MAX_OVERDUE = 16;

  private final WallClock timeouts;
  private final Deque<PendingCommand> overdue = new ArrayDeque<>();
  private @Nullable PendingCommand inFlight;
  private boolean hasCredit = true;

  private long waitingSinceNanos;
  private Deadline restEnd = Deadline.PASSED;

  CommandSlot(WallClock clock) {
    timeouts = clock.timeouts();
  }

  boolean isFree() {
    return inFlight == null && hasCredit;
  }

  /** Whether the proxy keeps its commands back, as each that is lost holds up the host. */
  boolean isResting() {
    return !restEnd.hasPassed();
  }

  boolean isHeldByProxy() {
    return inFlight != null && inFlight.isOwn();
  }

  @Nullable PendingCommand inFlight() {
    return inFlight;
  }

  void occupy(PendingCommand command) {
    inFlight = command;
    restartWait();
  }

  /** Notes an answer, and returns the command that it belongs to, if that is known. */
  Optional<PendingCommand> answer(int opcode, int credits) {
    hasCredit = credits > 0;
    PendingCommand current = inFlight;
    if (current != null && current.packet().code() == opcode) {
      inFlight = null;
      restartWait();
      return Optional.of(current);
    }
    if (current == null) {
      restartWait();
    }
    Optional<PendingCommand> late =
        overdue.stream().filter(command -> command.packet().code() == opcode).findFirst();
    late.ifPresent(overdue::remove);
    if (late.filter(PendingCommand::isOwn).isPresent()) {
      endRest();
    }
    return late;
  }

  /** Time in which a slow side holds up the command or its answer does not count. */
  void restartWait() {
    waitingSinceNanos = timeouts.nanos();
  }

  /** Whether the wait has lasted as long as it may for a command of the proxy's. */
  boolean isLate() {
    return timeouts.nanos() - waitingSinceNanos >= PATIENCE.toNanos();
  }

  /**
   * Frees the slot if the wait for an answer or a credit has been too long.
   *
   * @param isResetWaiting whether the host has given up already
   * @return the command that went unanswered, if any
   */
  Optional<PendingCommand> expire(boolean isResetWaiting) {
    PendingCommand lost = inFlight;
    int factor = isResetWaiting || (lost != null && lost.isOwn()) ? 1 : HOST_PATIENCE_FACTOR;
    if (isFree() || timeouts.nanos() - waitingSinceNanos < factor * PATIENCE.toNanos()) {
      return Optional.empty();
    }
    abandon();
    if (lost != null && lost.isOwn()) {
      restEnd = timeouts.after(PATIENCE.multipliedBy(REST_FACTOR));
    }
    return Optional.ofNullable(lost);
  }

  /** Stops waiting for the command in flight, whose answer may still come. */
  void abandon() {
    PendingCommand lost = inFlight;
    inFlight = null;
    hasCredit = true;
    if (lost != null) {
      if (overdue.size() == MAX_OVERDUE) {
        overdue.remove();
      }
      overdue.add(lost);
      lost.onTimeout().run();
    }
  }

  /** The controller has been reset, so no earlier command will be answered. */
  void forgetOverdue() {
    overdue.clear();
    endRest();
  }

  void endRest() {
    restEnd = Deadline.PASSED;
  }
}
