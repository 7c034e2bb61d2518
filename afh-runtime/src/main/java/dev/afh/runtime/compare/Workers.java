package dev.afh.runtime.compare;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.Heap;
import dev.afh.runtime.plugin.Watchdog;
import java.util.List;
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

    /** If it runs out of memory, the job runs again, and it is called again. */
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
    private final AtomicLong done = new AtomicLong();
    private long next;
    private int running;
    private volatile boolean isPaused;
    private volatile @Nullable Throwable thrown;

    Batch(long total, Jobs jobs) {
      this.total = total;
      this.jobs = jobs;
    }

    /**
     * Memory that one job takes runs out for any thread, at any step. So that only pauses all, and
     * the jobs in hand run again alone, once a plugin that has filled the heap has been emptied.
     */
    void run() {
      while (next < total) {
        List<AtomicLong> inHand =
            Stream.generate(() -> new AtomicLong(NONE)).limit(Math.min(threads, total)).toList();
        runUntilPaused(inHand);
        if (thrown != null) {
          Throwables.throwIfUnchecked(thrown);
        } else if (isPaused) {
          Heap.joinSearch(true);
        }
        for (AtomicLong job : inHand) {
          if (job.get() != NONE) {
            watch(job, calls -> finish(job, calls, true));
          }
        }
      }
    }

    /** No job is taken until this thread waits, and from then on it needs no memory. */
    private synchronized void runUntilPaused(List<AtomicLong> inHand) {
      isPaused = false;
      for (AtomicLong job : inHand) {
        SUPERVISORS.newThread(() -> supervise(job)).start();
        running++;
      }
      while (running > 0) {
        Watchdog.awaitCheck(this);
      }
    }

    /**
     * One watch covers job after job, as waking a thread for each would cost a good part of a run.
     */
    private void supervise(AtomicLong job) {
      try {
        while (take(job)) {
          watch(
              job,
              calls -> {
                do {
                  finish(job, calls, false);
                } while (take(job));
              });
        }
      } catch (OutOfMemoryError | InternalError e) {
        // Java throws the second if the memory runs out as it links a lambda.
        isPaused = true;
      } catch (RuntimeException | Error e) {
        thrown = e;
        isPaused = true;
      } finally {
        synchronized (this) {
          running--;
          notifyAll();
        }
      }
    }

    private synchronized boolean take(AtomicLong job) {
      if (isPaused || next == total) {
        return false;
      }
      job.set(next++);
      return true;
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
      RunOutcome outcome;
      try {
        outcome = jobs.execute(job.get(), calls);
      } catch (PolicyFailure e) {
        if (e.getCause() instanceof OutOfMemoryError cause && !isAlone) {
          throw cause;
        }
        outcome = new RunOutcome.Failed(e.reason());
      }
      // A thread that was given up on ends here, before it can deliver a second outcome.
      calls.heartbeat();
      deliver(job, outcome);
    }

    private void deliver(AtomicLong job, RunOutcome outcome) {
      jobs.deliver(job.get(), outcome);
      job.set(NONE);
      progress.update(done.incrementAndGet(), total);
    }
  }
}
