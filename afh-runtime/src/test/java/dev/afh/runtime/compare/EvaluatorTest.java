package dev.afh.runtime.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.link.LinkEvent;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Steps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluatorTest {
  @TempDir Path folder;
  private Experiments experiments;

  @BeforeEach
  void wire() throws IOException {
    experiments = new Experiments(folder);
  }

  private Experiment experiment(String policies) {
    return experiments.experiment("sources: [constant-wifi], duration: 4s, policies: " + policies);
  }

  @Test
  void eachSeedHasItsOwnOutcomeOnAnyNumberOfThreads() {
    Experiment experiment = experiment("[fixed]");
    Case aCase = experiment.cases().get(0);
    PolicyVariant policy = experiment.policies().get(0);
    List<RunOutcome> alone =
        LongStream.range(7, 12)
            .<RunOutcome>mapToObj(seed -> Evaluator.runUnwatched(aCase, policy, seed))
            .toList();
    assertThat(alone).doesNotHaveDuplicates();
    for (int threads : new int[] {1, 3}) {
      Map<Long, RunOutcome> outcomes = new ConcurrentSkipListMap<>();
      Experiments.evaluator(threads)
          .evaluate(
              List.of(new Evaluator.Trial(aCase, policy, Optional.empty())),
              new Seeds(7, 5),
              5,
              index -> index,
              outcomes::put);
      assertThat(outcomes.values()).containsExactlyElementsOf(alone);
    }
  }

  @Test
  void onlyTheRunsAskedForAreMadeAndOnlyAFirstSeedHasAPicture() {
    Experiment experiment = experiment("[fixed, 'fixed:channels=10']");
    Case aCase = experiment.cases().get(0);
    Optional<Steps> steps = Optional.of(Steps.of(aCase.info(), 10));
    Map<Long, RunOutcome.Finished> outcomes = new ConcurrentHashMap<>();
    Experiments.evaluator(2)
        .evaluate(
            experiment.policies().stream()
                .map(policy -> new Evaluator.Trial(aCase, policy, steps))
                .toList(),
            new Seeds(1, 3),
            2,
            index -> 1 + 2 * index,
            (number, outcome) -> outcomes.put(number, (RunOutcome.Finished) outcome));
    assertThat(outcomes).containsOnlyKeys(1L, 3L);
    assertThat(outcomes.get(1L))
        .isEqualTo(Evaluator.runUnwatched(aCase, experiment.policies().get(0), 2));
    assertThat(outcomes.get(3L).metrics()).containsEntry(Metric.MEDIAN_CHANNELS, 10.0);
    assertThat(outcomes.get(3L).picture()).isPresent();
  }

  @Test
  void aPolicyThatThrowsFailsItsOwnRunsOnly() {
    Results results =
        new Comparison(
                experiment("['fixed:is_faulty=true', fixed], first_seed: 5, seeds: 2"),
                Optional.empty())
            .run(Experiments.evaluator(2));
    assertThat(results.results())
        .extracting(result -> result.policy().label())
        .containsExactly("fixed");
    assertThat(results.failures())
        .singleElement()
        .extracting(Results.Absence::reason)
        .asString()
        .contains("with seed 5", "as it was told");
  }

  @Test
  void anObserverSeesEveryEventAndChangesNothing() {
    Experiment experiment = experiment("[oracle]");
    Case aCase = experiment.cases().get(0);
    PolicyVariant policy = experiment.policies().get(0);
    List<LinkEvent> seen = new ArrayList<>();
    assertThat(Evaluator.observe(aCase, policy, 3, seen::add))
        .isEqualTo(Evaluator.runUnwatched(aCase, policy, 3));
    assertThat(seen).filteredOn(LinkEvent.Report.class::isInstance).hasSize(200);
  }
}
