package dev.afh.runtime.compare;

import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Steps;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Gives an experiment's runs to an evaluator, and makes results of their outcomes. */
public final class Comparison {
  private final Plan plan;
  private final Seeds seeds;
  private final List<Evaluator.Trial> trials;

  /** With an invocation, it gathers what a report needs. */
  public Comparison(Experiment experiment, Optional<Invocation> invocation) {
    plan = Plan.of(experiment, invocation);
    seeds = experiment.seeds();
    trials = plan.pairs().stream().map(pair -> trial(experiment, pair)).toList();
  }

  public Plan plan() {
    return plan;
  }

  /** The peripherals of each case that runs, which a sweep may set apart from the plan's. */
  public List<List<PeripheralInfo>> peripheralsInRuns() {
    return trials.stream().map(trial -> trial.aCase().info().peripherals()).distinct().toList();
  }

  public Results run(Evaluator evaluator) {
    ResultCollector collector = new ResultCollector(plan);
    evaluator.evaluate(trials, seeds, plan.runs(), index -> index, collector::add);
    return collector.results();
  }

  /** Makes only the runs with these numbers, as {@link Plan#pairs()} counts them. */
  public void run(Evaluator evaluator, long[] numbers, BiConsumer<Long, RunOutcome> outcomes) {
    evaluator.evaluate(trials, seeds, numbers.length, index -> numbers[(int) index], outcomes);
  }

  /** All pictures of a source have the same steps, whatever interval a sweep gives their runs. */
  private Evaluator.Trial trial(Experiment experiment, Plan.Pair pair) {
    Experiment.Point point = experiment.points().get(pair.policy());
    return new Evaluator.Trial(
        point.cases().get(pair.source()),
        point.policy(),
        plan.illustration()
            .map(wanted -> Steps.of(plan.sources().get(pair.source()), wanted.bins())));
  }
}
