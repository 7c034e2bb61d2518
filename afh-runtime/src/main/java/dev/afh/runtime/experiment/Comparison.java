package dev.afh.runtime.experiment;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.plugin.Watchdog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;

/** Runs an experiment. Runs share nothing, so their order and their threads make no difference. */
public final class Comparison {
  /** The characters that all of a report's rasters may have, which keeps it under 5 MB. */
  private static final long RASTER_BUDGET = 2_500_000;

  private static final int MAX_BINS = 1200;

  /** A sweep keeps a picture of every setting, as the best is not known until the end. */
  private static final int MAX_SWEEP_BINS = 300;

  /** The most policies that a report draws over time, for one source. */
  public static final int PICTURED_POLICIES = 9;

  private final Experiment experiment;
  private final Optional<RunRecorder> recorder;
  private final Plan plan;
  private final List<Plan.Pair> pairs;

  /**
   * The first run of each pair that hung. A hang costs seconds and a thread that cannot be stopped,
   * and only the earliest failure is reported, so the pair's later seeds are not run.
   */
  private final Map<Plan.Pair, Long> firstHangs = new ConcurrentHashMap<>();

  /** How a user can repeat an experiment. */
  public record Recipe(String command, String experimentText) {}

  /** With a recipe, it gathers what a report needs. */
  public Comparison(
      Experiment experiment, Optional<RunRecorder> recorder, Optional<Recipe> recipe) {
    this.experiment = experiment;
    this.recorder = recorder;
    List<Results.Absence> leftOut = new ArrayList<>();
    for (Source source : experiment.sources()) {
      for (Contender contender : experiment.contenders()) {
        contender
            .lacks(source.environment().measurements())
            .ifPresent(
                lacking ->
                    leftOut.add(
                        new Results.Absence(
                            source.info(),
                            contender.info(source.link()),
                            "it needs " + lacking + ", which this source lacks")));
      }
    }
    plan =
        new Plan(
            Version.CURRENT,
            experiment.sources().stream().map(Source::info).toList(),
            experiment.contenders().stream()
                .map(contender -> contender.info(experiment.sources().get(0).link()))
                .toList(),
            experiment.seeds(),
            experiment.firstSeed(),
            leftOut,
            experiment.isSweep(),
            recipe.map(given -> illustrate(experiment, given)));
    pairs = plan.pairs();
  }

  public Plan plan() {
    return plan;
  }

  public Results run(Workers workers) {
    Tabulation tabulation = new Tabulation(plan);
    run(workers, plan.runs(), index -> index, tabulation::add);
    return tabulation.results();
  }

  /**
   * Executes {@code count} runs, which {@code numbers} names as {@link Plan#pairs()} counts them.
   */
  public void run(
      Workers workers,
      long count,
      LongUnaryOperator numbers,
      BiConsumer<Long, RunOutcome> outcomes) {
    workers.run(
        count,
        new Workers.Jobs() {
          @Override
          public RunOutcome execute(long index, Runnable signOfLife) {
            return Comparison.this.execute(numbers.applyAsLong(index), signOfLife);
          }

          @Override
          public RunOutcome afterHang(long index, Watchdog.Hang hang) {
            long number = numbers.applyAsLong(index);
            firstHangs.merge(pairOf(number), number, Math::min);
            return new RunOutcome.Failed(hang.reason());
          }

          @Override
          public void deliver(long index, RunOutcome outcome) {
            outcomes.accept(numbers.applyAsLong(index), outcome);
          }
        });
  }

  /** Executes one run on this thread. */
  public RunOutcome execute(long number, Runnable signOfLife) {
    Plan.Pair pair = pairOf(number);
    if (firstHangs.getOrDefault(pair, Long.MAX_VALUE) < number) {
      return new RunOutcome.Failed("it was not run, as an earlier seed hung");
    }
    long index = number % plan.seeds();
    Run run =
        new Run(
            experiment.sources().get(pair.source()),
            experiment.contenders().get(pair.contender()),
            plan.firstSeed() + index,
            plan.illustration().filter(unused -> index == 0).map(Plan.Illustration::bins));
    try {
      return recorder.isPresent()
          ? recorder.get().record(run, signOfLife)
          : run.execute(Optional.empty(), signOfLife);
    } catch (PolicyFailure e) {
      return new RunOutcome.Failed(e.reason());
    }
  }

  private Plan.Pair pairOf(long number) {
    return pairs.get((int) (number / plan.seeds()));
  }

  private static Plan.Illustration illustrate(Experiment experiment, Recipe recipe) {
    long rasters =
        experiment.sources().size()
            * (1 + 2L * Math.min(PICTURED_POLICIES, experiment.contenders().size()));
    int bins =
        (int)
            Math.max(
                1,
                Math.min(
                    experiment.isSweep() ? MAX_SWEEP_BINS : MAX_BINS,
                    RASTER_BUDGET / rasters / ChannelMap.CHANNEL_COUNT));
    return new Plan.Illustration(
        bins,
        experiment.sources().stream()
            .map(source -> Raster.interference(source, experiment.firstSeed(), bins))
            .toList(),
        recipe.command,
        recipe.experimentText);
  }
}
