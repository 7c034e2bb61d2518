package dev.afh.runtime.experiment;

import static java.util.Objects.requireNonNull;

import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.loop.PolicyFailure;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Gathers the runs of one policy on one source. If any fails, a mean of the rest would flatter it.
 */
final class Pairing {
  private final Source source;
  private final Contender contender;
  private final long firstSeed;
  private final Run.Outcome[] outcomes;
  private final NavigableMap<Integer, String> failures = new ConcurrentSkipListMap<>();

  Pairing(Source source, Contender contender, Experiment experiment) {
    this.source = source;
    this.contender = contender;
    firstSeed = experiment.firstSeed();
    outcomes = new Run.Outcome[experiment.seeds()];
  }

  /** Runs one seed, unless an earlier one has failed: the earliest failure is the one reported. */
  void run(int index, Function<Run, Run.Outcome> execution) {
    if (failures.lowerKey(index) == null) {
      try {
        outcomes[index] = execution.apply(new Run(source, contender, firstSeed + index));
      } catch (PolicyFailure e) {
        failures.put(index, "with seed " + (firstSeed + index) + ", " + e.reason());
      }
    }
  }

  Optional<Results.Absence> failure() {
    return failures.values().stream()
        .findFirst()
        .map(reason -> new Results.Absence(source.info(), contender, reason));
  }

  Optional<Results.Result> result() {
    if (!failures.isEmpty()) {
      return Optional.empty();
    }
    Map<Metric, Estimate> metrics = new EnumMap<>(Metric.class);
    for (Metric metric : outcomes[0].metrics().keySet()) {
      metrics.put(metric, estimate(outcome -> requireNonNull(outcome.metrics().get(metric))));
    }
    Map<String, Estimate> counters = new TreeMap<>();
    Arrays.stream(outcomes)
        .flatMap(outcome -> outcome.counters().keySet().stream())
        .distinct()
        .forEach(
            name ->
                counters.put(
                    name,
                    estimate(outcome -> outcome.counters().getOrDefault(name, 0L).doubleValue())));
    return Optional.of(
        new Results.Result(
            source.info(),
            contender,
            outcomes.length,
            outcomes.length * source.events(),
            metrics,
            counters));
  }

  private Estimate estimate(ToDoubleFunction<Run.Outcome> value) {
    return Estimate.of(Arrays.stream(outcomes).mapToDouble(value).toArray());
  }
}
