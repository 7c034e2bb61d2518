package dev.afh.runtime.compare;

import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.result.Steps;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;

/**
 * Runs policies on cases, and gives one outcome for each seed. Runs share nothing, so their order
 * and their threads make no difference. A policy that throws or hangs fails its own runs only.
 */
public final class Evaluator {
  private final Workers workers;
  private final Optional<RunRecorder> recorder;

  /**
   * A policy on a case.
   *
   * @param pictureSteps of a picture of the first seed's run; empty if none is wanted
   */
  public record Trial(Case aCase, PolicyVariant policy, Optional<Steps> pictureSteps) {}

  public Evaluator(Workers workers) {
    this(workers, Optional.empty());
  }

  /** With a recorder, it also writes each run as a trace. */
  public Evaluator(Workers workers, Optional<RunRecorder> recorder) {
    this.workers = workers;
    this.recorder = recorder;
  }

  /**
   * Makes {@code count} runs, and hands over each outcome with its run's number, from any thread. A
   * run is handed over again if the memory ran out the first time.
   *
   * @param numbers gives the number of each run to make. Run n is seed n mod seeds of trial n /
   *     seeds
   */
  public void evaluate(
      List<Trial> trials,
      Seeds seeds,
      long count,
      LongUnaryOperator numbers,
      BiConsumer<Long, RunOutcome> outcomes) {
    // A hang costs seconds and a thread that cannot be stopped, and only the earliest failure is
    // reported, so a trial's later seeds are not run.
    Map<Long, Long> firstHangByTrial = new ConcurrentHashMap<>();
    workers.run(
        count,
        new Workers.Jobs() {
          @Override
          public RunOutcome execute(long index, PolicyCalls calls) {
            long number = numbers.applyAsLong(index);
            long trial = number / seeds.count();
            return firstHangByTrial.getOrDefault(trial, Long.MAX_VALUE) < number
                ? new RunOutcome.Failed("it was not run, as an earlier seed hung")
                : run(trials.get((int) trial), seeds, number % seeds.count(), calls);
          }

          @Override
          public RunOutcome afterHang(long index, Watchdog.Hang hang) {
            long number = numbers.applyAsLong(index);
            firstHangByTrial.merge(number / seeds.count(), number, Math::min);
            return new RunOutcome.Failed(hang.reason());
          }

          @Override
          public void deliver(long index, RunOutcome outcome) {
            outcomes.accept(numbers.applyAsLong(index), outcome);
          }
        });
  }

  /**
   * One run, which an observer follows.
   *
   * @throws PolicyFailure if the policy goes wrong or hangs
   */
  public static RunOutcome.Finished observe(
      Case aCase, PolicyVariant policy, long seed, RunObserver observer) {
    Run run = new Run(aCase, policy, seed, Optional.empty());
    return policy
        .configured()
        .installed()
        .watchdog()
        .call(calls -> run.execute(Optional.of(observer), calls));
  }

  /**
   * One run on the caller's thread, where nothing notices a hang.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  public static RunOutcome.Finished runUnwatched(Case aCase, PolicyVariant policy, long seed) {
    return new Run(aCase, policy, seed, Optional.empty())
        .execute(Optional.empty(), PolicyCalls.UNWATCHED);
  }

  private RunOutcome run(Trial trial, Seeds seeds, long seedIndex, PolicyCalls calls) {
    Run run =
        new Run(
            trial.aCase,
            trial.policy,
            seeds.first() + seedIndex,
            trial.pictureSteps.filter(unused -> seedIndex == 0));
    return recorder.isPresent()
        ? recorder.get().record(run, calls)
        : run.execute(Optional.empty(), calls);
  }
}
