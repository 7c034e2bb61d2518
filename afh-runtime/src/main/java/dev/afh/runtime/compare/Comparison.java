package dev.afh.runtime.compare;

import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.Results;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;

/** Runs an experiment. Runs share nothing, so their order and their threads make no difference. */
public final class Comparison {

  private final Experiment experiment;
  private final Optional<RunRecorder> recorder;
  private final Plan plan;
  private final List<Plan.Pair> pairs;

  /**
   * The first run of each pair that hung. A hang costs seconds and a thread that cannot be stopped,
   * and only the earliest failure is reported, so the pair's later seeds are not run.
   */
  private final Map<Plan.Pair, Long> firstHangs = new ConcurrentHashMap<>();

  /** With a recipe, it gathers what a report needs. */
  public Comparison(
      Experiment experiment, Optional<RunRecorder> recorder, Optional<Recipe> recipe) {
    this.experiment = experiment;
    this.recorder = recorder;
    plan = Plan.of(experiment, recipe);
    pairs = plan.pairs();
  }

  public Plan plan() {
    return plan;
  }

  public Results run(Workers workers) {
    ResultCollector collector = new ResultCollector(plan);
    run(workers, plan.runs(), index -> index, collector::add);
    return collector.results();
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
          public RunOutcome execute(long index, PolicyCalls calls) {
            return Comparison.this.execute(numbers.applyAsLong(index), calls);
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
  public RunOutcome execute(long number, PolicyCalls calls) {
    Plan.Pair pair = pairOf(number);
    if (firstHangs.getOrDefault(pair, Long.MAX_VALUE) < number) {
      return new RunOutcome.Failed("it was not run, as an earlier seed hung");
    }
    long index = number % plan.seeds();
    Run run =
        new Run(
            experiment.sources().get(pair.source()),
            experiment.policies().get(pair.policy()),
            plan.firstSeed() + index,
            plan.illustration().filter(unused -> index == 0).map(Illustration::bins));
    try {
      return recorder.isPresent()
          ? recorder.get().record(run, calls)
          : run.execute(Optional.empty(), calls);
    } catch (PolicyFailure e) {
      return new RunOutcome.Failed(e.reason());
    }
  }

  private Plan.Pair pairOf(long number) {
    return pairs.get((int) (number / plan.seeds()));
  }
}
