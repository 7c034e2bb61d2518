package dev.afh.runtime.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.afh.firmware.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Spreads numbered jobs over threads. */
public final class Workers {
  public static final int MAX_THREADS = 1024;

  private final int threads;
  private final Progress progress;

  /** Told of each finished job, from any thread. */
  @FunctionalInterface
  public interface Progress {
    void update(long done, long total);
  }

  public Workers(int threads, Progress progress) {
    this.threads = threads;
    this.progress = progress;
  }

  /**
   * Runs the jobs from 0 up to {@code total}. What one throws stops them all, and is thrown here.
   */
  public void run(long total, LongConsumer job) {
    AtomicLong next = new AtomicLong();
    AtomicLong done = new AtomicLong();
    Runnable worker =
        () -> {
          try {
            for (long index = next.getAndIncrement();
                index < total;
                index = next.getAndIncrement()) {
              job.accept(index);
              progress.update(done.incrementAndGet(), total);
            }
          } finally {
            next.set(total);
          }
        };
    try {
      CompletableFuture.allOf(
              Stream.generate(
                      () ->
                          CompletableFuture.runAsync(worker, work -> Threads.start("worker", work)))
                  .limit(Math.min(threads, total))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }
}
