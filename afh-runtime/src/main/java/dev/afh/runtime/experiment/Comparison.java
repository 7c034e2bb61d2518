package dev.afh.runtime.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Runs an experiment on several threads. Runs share nothing, and are summed in the order of their
 * seeds, so the results do not depend on the number of threads.
 */
public final class Comparison {
  private final Experiment experiment;
  private final Function<Run, Run.Outcome> execution;

  /** Told of each finished run, from any thread. */
  @FunctionalInterface
  public interface Progress {
    void update(long done, long total);
  }

  public Comparison(Experiment experiment, Optional<RunRecorder> recorder) {
    this.experiment = experiment;
    execution = recorder.isPresent() ? recorder.get()::record : run -> run.execute(event -> {});
  }

  public Results run(int threads, Progress progress) {
    List<Pairing> pairings = new ArrayList<>();
    List<Results.Absence> leftOut = new ArrayList<>();
    for (Source source : experiment.sources()) {
      for (Contender contender : experiment.contenders()) {
        Optional<String> lacking = contender.lacks(source.environment().measurements());
        if (lacking.isEmpty()) {
          pairings.add(new Pairing(source, contender, experiment));
        } else {
          leftOut.add(
              new Results.Absence(
                  source.info(),
                  contender,
                  "it needs " + lacking.get() + ", which this source lacks"));
        }
      }
    }
    execute(pairings, threads, progress);
    return new Results(
        experiment.sources().stream().map(Source::info).toList(),
        experiment.contenders(),
        experiment.seeds(),
        experiment.firstSeed(),
        pairings.stream().flatMap(pairing -> pairing.result().stream()).toList(),
        pairings.stream().flatMap(pairing -> pairing.failure().stream()).toList(),
        leftOut);
  }

  private void execute(List<Pairing> pairings, int threads, Progress progress) {
    int seeds = experiment.seeds();
    long total = (long) pairings.size() * seeds;
    AtomicLong next = new AtomicLong();
    AtomicLong done = new AtomicLong();
    Runnable worker =
        () -> {
          try {
            for (long index = next.getAndIncrement();
                index < total;
                index = next.getAndIncrement()) {
              pairings.get((int) (index / seeds)).run((int) (index % seeds), execution);
              progress.update(done.incrementAndGet(), total);
            }
          } finally {
            // After an error, such as a full disk, the other workers stop too.
            next.set(total);
          }
        };
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      CompletableFuture.allOf(
              Stream.generate(() -> CompletableFuture.runAsync(worker, pool))
                  .limit(Math.min(threads, total))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    } finally {
      pool.shutdown();
    }
  }
}
