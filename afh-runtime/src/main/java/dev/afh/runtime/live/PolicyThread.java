package dev.afh.runtime.live;

import dev.afh.firmware.Deadline;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.plugin.InstalledPolicy;
import java.time.Duration;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The thread on which a live run's events are handled, under a lock that it lets go only while it
 * is in the policy's code. So others can always read the books, and replace it if the policy hangs.
 */
final class PolicyThread {
  /** How long one call into a policy may take. */
  static final Duration PATIENCE = Duration.ofSeconds(5);

  private final ReentrantLock lock = new ReentrantLock();
  private final Runnable step;
  private final InstalledPolicy<?> policy;
  private volatile @Nullable Thread current;
  private @Nullable Deadline callDeadline;

  /** {@code step} is run over and over, and must take the lock through {@link #locked}. */
  PolicyThread(InstalledPolicy<?> policy, Runnable step) {
    this.policy = policy;
    this.step = step;
  }

  /** Starts a thread. An earlier one, if it ever wakes, finds that it is no longer wanted. */
  void start() {
    Thread thread = new Thread(() -> policy.inContext(this::work), "policy");
    thread.setDaemon(true);
    callDeadline = null;
    current = thread;
    thread.start();
  }

  void stop() {
    current = null;
  }

  /** Whether the calling thread is the one that is wanted. */
  boolean isCurrent() {
    return Thread.currentThread().equals(current);
  }

  /** Ask under the lock. */
  boolean isHung() {
    return callDeadline != null && callDeadline.hasPassed();
  }

  <T> T locked(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Calls the policy without the lock.
   *
   * @throws PolicyFailure if this thread was replaced meanwhile
   */
  <T> T call(Supplier<T> policyCode) {
    callDeadline = Deadline.in(PATIENCE);
    lock.unlock();
    T result;
    try {
      result = policyCode.get();
    } finally {
      lock.lock();
      callDeadline = isCurrent() ? null : callDeadline;
    }
    if (!isCurrent()) {
      throw new PolicyFailure("it came back too late");
    }
    return result;
  }

  private boolean work() {
    while (isCurrent()) {
      step.run();
      // A policy that leaves the flag set must not turn each wait for an event into a spin.
      Thread.interrupted();
    }
    return true;
  }
}
