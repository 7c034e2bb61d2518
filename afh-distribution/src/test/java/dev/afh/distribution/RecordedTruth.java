package dev.afh.distribution;

import dev.afh.api.Measurement;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import java.util.List;
import java.util.Set;

/** What policies really achieve in the environment that one seed of a scenario had. */
final class RecordedTruth {
  private RecordedTruth() {}

  /**
   * The PDR of each policy in each scenario, in that order, over runs with fresh random numbers.
   */
  static double[] pdr(List<String> scenarios, List<String> policies, long recordedSeed) {
    Experiment moving =
        WarmAfh.read(
            WarmAfh.sources("scenario", scenarios)
                + ", seeds: 20, first_seed: 1000, policies: "
                + policies);
    List<Case> fixed =
        moving.cases().stream()
            .map(each -> new Case(each.info(), new OneSeed(each.environment(), recordedSeed)))
            .toList();
    return WarmAfh.run(Experiment.of(fixed, moving.policies(), moving.seeds())).results().stream()
        .mapToDouble(result -> result.metrics().get(Metric.PDR).mean())
        .toArray();
  }

  private record OneSeed(Environment environment, long seed) implements Environment {
    @Override
    public Air open(long unused) {
      return environment.open(seed);
    }

    @Override
    public Set<Measurement> measurements() {
      return environment.measurements();
    }
  }
}
