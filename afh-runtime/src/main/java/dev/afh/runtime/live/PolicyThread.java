package dev.afh.runtime.live;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.afh.runtime.central.PolicyCalls;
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

  /** Runs {@code step} over and over, and {@code onHang} under the lock before each new thread. */
  void start(Runnable step, Consumer<Watchdog.Hang> onHang) {
    new ThreadFactoryBuilder()
        .setDaemon(true)
        .setNameFormat("policy supervisor")
        .build()
        .newThread(() -> supervise(step, onHang))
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
    lock.unlock();
    requireNonNull(watch.get()).enter();
  }

  @Override
  public void leave() {
    requireNonNull(watch.get()).leave();
    lock.lock();
    endIfReplaced();
  }

  /** Throws if the calling thread was abandoned or stopped, so that it changes nothing more. */
  void endIfReplaced() {
    requireNonNull(watch.get()).heartbeat();
    if (isStopped) {
      throw new CancellationException();
    }
  }

  private void supervise(Runnable step, Consumer<Watchdog.Hang> onHang) {
    while (!isStopped) {
      try {
        policy.watchdog().call(calls -> policy.inContext(() -> work(step, calls)));
      } catch (Watchdog.Hang hang) {
        runLocked(
            () -> {
              if (!isStopped) {
                onHang.accept(hang);
              }
            });
      } catch (CancellationException stopped) {
        return;
      }
    }
  }

  private boolean work(Runnable step, PolicyCalls calls) {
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
