package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.plugin.Watchdog;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Spreads numbered jobs over threads, and replaces a thread in which a plugin hangs. */
public final class Workers {
  public static final int MAX_THREADS = 1024;

  private static final ThreadFactory SUPERVISORS =
      new ThreadFactoryBuilder().setDaemon(true).setNameFormat("supervisor %d").build();

  private final int threads;
  private final Progress progress;
  private final Watchdog watchdog;

  /** Told of each finished job, from any thread. */
  @FunctionalInterface
  public interface Progress {
    void update(long done, long total);
  }

  /** What there is to do for each number. Exactly one outcome is delivered for each. */
  interface Jobs {
    RunOutcome execute(long index, PolicyCalls calls);

    RunOutcome afterHang(long index, Watchdog.Hang hang);

    void deliver(long index, RunOutcome outcome);
  }

  public Workers(int threads, Progress progress) {
    this(threads, progress, Watchdog.REAL_TIME);
  }

  public Workers(int threads, Progress progress, Watchdog watchdog) {
    this.watchdog = watchdog;
    this.threads = threads;
    this.progress = progress;
  }

  /**
   * Runs the jobs from 0 up to {@code total}. What one throws stops them all, and is thrown here.
   */
  void run(long total, Jobs jobs) {
    AtomicLong next = new AtomicLong();
    AtomicLong done = new AtomicLong();
    Runnable supervisor =
        () -> {
          try {
            supervise(jobs, next, total, () -> progress.update(done.incrementAndGet(), total));
          } finally {
            next.set(total);
          }
        };
    try {
      CompletableFuture.allOf(
              Stream.generate(
                      () ->
                          CompletableFuture.runAsync(
                              supervisor, work -> SUPERVISORS.newThread(work).start()))
                  .limit(Math.min(threads, total))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  /**
   * One watch covers job after job, as waking a thread for each would cost a good part of a run.
   */
  private void supervise(Jobs jobs, AtomicLong next, long total, Runnable onDone) {
    AtomicLong current = new AtomicLong();
    while (next.get() < total) {
      try {
        watchdog.call(
            calls -> {
              for (long index = next.getAndIncrement();
                  index < total;
                  index = next.getAndIncrement()) {
                current.set(index);
                RunOutcome outcome = jobs.execute(index, calls);
                // A thread that was given up on ends here, before it can deliver a second outcome.
                calls.heartbeat();
                jobs.deliver(index, outcome);
                onDone.run();
              }
              return total;
            });
      } catch (Watchdog.Hang hang) {
        jobs.deliver(current.get(), jobs.afterHang(current.get(), hang));
        onDone.run();
      }
    }
  }
}
