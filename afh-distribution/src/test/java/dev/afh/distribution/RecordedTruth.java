package dev.afh.distribution;

import dev.afh.api.Measurement;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.wiring.Installation;
import dev.afh.runtime.wiring.Services;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What policies really achieve in the environment that one seed of a scenario had. */
final class RecordedTruth {
  private RecordedTruth() {}

  /**
   * The PDR of each policy in each scenario, in that order, over runs with fresh random numbers.
   */
  static double[] pdr(List<String> scenarios, List<String> policies, long recordedSeed) {
    Services services =
        new Installation(Afh.INSTALLATION).wire(List.of(), List.of(), System.err::println);
    String keys =
        "experiment={seeds: 20, first_seed: 1000, sources: "
            + scenarios
            + ", policies: "
            + policies
            + "}";
    Experiment moving =
        services.experiments().read(Mapping.of(Yaml.assignment(keys, Place.named("test"))));
    List<Case> fixed =
        moving.cases().stream()
            .map(each -> new Case(each.info(), new OneSeed(each.environment(), recordedSeed)))
            .toList();
    Workers workers = new Workers(Runtime.getRuntime().availableProcessors(), (done, total) -> {});
    return new Comparison(Experiment.of(fixed, moving.policies(), moving.seeds()), Optional.empty())
        .run(new Evaluator(workers)).results().stream()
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
