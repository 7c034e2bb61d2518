package dev.afh.runtime.compare;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.Watchdog;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
   * Runs the jobs from 0 up to {@code total}. A {@link PolicyFailure} is its job's outcome.
   * Whatever else one throws stops them all, and is thrown here.
   */
  void run(long total, Jobs jobs) {
    new Batch(total, jobs).run();
  }

  /** One call of {@link #run}. */
  private final class Batch {
    private static final long NONE = -1;

    private final long total;
    private final Jobs jobs;
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong done = new AtomicLong();
    private volatile boolean isPaused;
    private volatile @Nullable Throwable thrown;

    Batch(long total, Jobs jobs) {
      this.total = total;
      this.jobs = jobs;
    }

    /**
     * A job that runs out of memory pauses all, and runs again alone: another may have taken it.
     */
    void run() {
      while (next.get() < total) {
        isPaused = false;
        long first = next.get();
        List<AtomicLong> inHand =
            Stream.generate(() -> new AtomicLong(NONE)).limit(Math.min(threads, total)).toList();
        // A future would need memory to report that there is none.
        Thread[] supervisors =
            inHand.stream()
                .map(job -> SUPERVISORS.newThread(() -> supervise(job, first)))
                .toArray(Thread[]::new);
        for (Thread supervisor : supervisors) {
          supervisor.start();
        }
        for (Thread supervisor : supervisors) {
          Uninterruptibles.joinUninterruptibly(supervisor);
        }
        if (thrown != null) {
          Throwables.throwIfUnchecked(thrown);
        }
        for (AtomicLong job : inHand) {
          if (job.get() != NONE) {
            watch(job, calls -> finish(job, calls, true));
          }
        }
      }
    }

    /**
     * One watch covers job after job, as waking a thread for each would cost a good part of a run.
     */
    private void supervise(AtomicLong job, long firstOfRound) {
      try {
        while (!isPaused && next.get() < total) {
          watch(
              job,
              calls -> {
                while (take(job)) {
                  finish(job, calls, false);
                }
              });
        }
      } catch (RuntimeException | Error e) {
        // Memory that ran out between jobs, as others worked, loses nothing.
        if (!(e instanceof OutOfMemoryError && job.get() == NONE && next.get() > firstOfRound)) {
          thrown = e;
        }
        isPaused = true;
      }
    }

    private boolean take(AtomicLong job) {
      long index = isPaused ? total : next.getAndIncrement();
      if (index < total) {
        job.set(index);
      }
      return index < total;
    }

    private void watch(AtomicLong job, Consumer<PolicyCalls> work) {
      try {
        watchdog.call(
            calls -> {
              work.accept(calls);
              return job;
            });
      } catch (Watchdog.Hang hang) {
        deliver(job, jobs.afterHang(job.get(), hang));
      }
    }

    private void finish(AtomicLong job, PolicyCalls calls, boolean isAlone) {
      Optional<RunOutcome> outcome = attempt(job.get(), calls, isAlone);
      // A thread that was given up on ends here, before it can deliver a second outcome.
      calls.heartbeat();
      if (outcome.isPresent()) {
        deliver(job, outcome.get());
      } else {
        isPaused = true;
      }
    }

    private Optional<RunOutcome> attempt(long index, PolicyCalls calls, boolean isAlone) {
      try {
        return Optional.of(jobs.execute(index, calls));
      } catch (PolicyFailure e) {
        return e.isOutOfMemory() && !isAlone
            ? Optional.empty()
            : Optional.of(new RunOutcome.Failed(e.reason()));
      } catch (OutOfMemoryError e) {
        if (isAlone) {
          throw e;
        }
        return Optional.empty();
      }
    }

    private void deliver(AtomicLong job, RunOutcome outcome) {
      jobs.deliver(job.get(), outcome);
      job.set(NONE);
      progress.update(done.incrementAndGet(), total);
    }
  }
}
