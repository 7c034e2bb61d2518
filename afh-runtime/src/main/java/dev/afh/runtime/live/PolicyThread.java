package dev.afh.runtime.live;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.afh.api.Durations;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.Watchdog;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The thread on which a live run's events are handled, under a lock that it releases only while it
 * is in the policy's code. So other threads can always read the counts. If the policy hangs, the
 * {@link Watchdog} abandons the thread, and a new one takes over.
 */
final class PolicyThread implements PolicyCalls {
  private final ReentrantLock lock = new ReentrantLock();
  private final ThreadLocal<PolicyCalls> watch;
  private final InstalledPolicy<?> policy;
  private volatile boolean isStopped;

  PolicyThread(InstalledPolicy<?> policy) {
    this.policy = policy;
    watch = new ThreadLocal<>();
  }

  /**
   * Runs {@code step} over and over. Before each new thread, {@code onFailure} gets the reason
   * under the lock.
   */
  void start(Runnable step, Consumer<String> onFailure) {
    new ThreadFactoryBuilder()
        .setDaemon(true)
        .setNameFormat("policy supervisor")
        .build()
        .newThread(() -> supervise(step, onFailure))
        .start();
  }

  /** Once this returns, the counts change no more. */
  void stop() {
    runLocked(() -> isStopped = true);
  }

  <T> T getLocked(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  void runLocked(Runnable work) {
    getLocked(
        () -> {
          work.run();
          return work;
        });
  }

  @Override
  public void enter() {
    policy.checkMemoryNow();
    lock.unlock();
    requireNonNull(watch.get()).enter();
  }

  @Override
  public void leave() {
    requireNonNull(watch.get()).leave();
    lock.lock();
    endIfReplaced();
    policy.checkMemoryNow();
  }

  /** Throws if the calling thread was abandoned or stopped, so that it changes nothing more. */
  void endIfReplaced() {
    requireNonNull(watch.get()).heartbeat();
    if (isStopped) {
      throw new CancellationException();
    }
  }

  private void supervise(Runnable step, Consumer<String> onFailure) {
    while (!isStopped) {
      String reason = workUntilFailure(step);
      runLocked(
          () -> {
            if (!isStopped) {
              onFailure.accept(reason);
            }
          });
    }
  }

  private String workUntilFailure(Runnable step) {
    try {
      return policy.watchdog().call(calls -> policy.inContext(() -> work(step, calls)));
    } catch (Watchdog.Hang hang) {
      return "it did not return within " + Durations.format(Watchdog.PATIENCE) + hang.place();
    } catch (PolicyFailure e) {
      return e.reason();
    } catch (OutOfMemoryError e) {
      return "afh ran out of memory, though no plugin holds much of it";
    } catch (CancellationException stopped) {
      return "it was stopped";
    }
  }

  private String work(Runnable step, PolicyCalls calls) {
    watch.set(calls);
    try {
      while (true) {
        endIfReplaced();
        step.run();
        // A policy that leaves the flag set must not turn each wait for an event into a spin.
        Thread.interrupted();
      }
    } finally {
      watch.remove();
    }
  }
}
