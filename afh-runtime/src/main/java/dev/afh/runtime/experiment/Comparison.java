package dev.afh.runtime.experiment;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.plugin.Watchdog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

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

  /** A hang costs seconds and a thread that cannot be stopped, so a policy gets no second one. */
  private final Map<Integer, String> hangsByContender = new ConcurrentHashMap<>();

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
    workers.run(
        plan.runs(),
        number -> {
          if (!tabulation.isMoot(number)) {
            tabulation.add(number, execute(number));
          }
        });
    return tabulation.results();
  }

  /** Executes one run, numbered as {@link Plan#pairs()} says. */
  public RunOutcome execute(long number) {
    Plan.Pair pair = pairs.get((int) (number / plan.seeds()));
    long index = number % plan.seeds();
    Run run =
        new Run(
            experiment.sources().get(pair.source()),
            experiment.contenders().get(pair.contender()),
            plan.firstSeed() + index,
            plan.illustration().filter(unused -> index == 0).map(Plan.Illustration::bins));
    String hang = hangsByContender.get(pair.contender());
    if (hang != null) {
      return new RunOutcome.Failed(hang);
    }
    try {
      return recorder.isPresent() ? recorder.get().record(run) : run.execute(Optional.empty());
    } catch (PolicyFailure e) {
      if (e instanceof Watchdog.Hang) {
        hangsByContender.putIfAbsent(
            pair.contender(), "it was not run, as on " + run.source().name() + " " + e.reason());
      }
      return new RunOutcome.Failed(e.reason());
    }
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
