package dev.afh.runtime.result;

import dev.afh.runtime.metrics.Metric;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the policies on one source stand against each other. The oracle is listed, and never wins.
 */
public final class Ranking {
  private static final Comparator<Results.Result> BY_PDR =
      Comparator.<Results.Result>comparingDouble(
              result ->
                  -result.estimate(Metric.PDR).map(Estimate::mean).orElse(Double.NEGATIVE_INFINITY))
          .thenComparingDouble(result -> -result.mean(Metric.MEDIAN_CHANNELS));

  private final List<Results.Result> ranked;
  private final List<Results.Result> candidates;
  private final Set<String> front = new HashSet<>();

  public Ranking(List<Results.Result> results) {
    ranked = results.stream().sorted(BY_PDR).toList();
    candidates =
        ranked.stream()
            .filter(
                result -> !result.policy().isReference() && result.estimate(Metric.PDR).isPresent())
            .toList();
    Results.Result last = null;
    for (Results.Result result : candidates) {
      if (last == null
          || result.mean(Metric.MEDIAN_CHANNELS) > last.mean(Metric.MEDIAN_CHANNELS)
          || BY_PDR.compare(result, last) == 0) {
        front.add(result.policy().label());
        last = result;
      }
    }
  }

  /** The results, by falling PDR, with any that sent nothing last. */
  public List<Results.Result> ranked() {
    return ranked;
  }

  /** The policy with the highest PDR. */
  public Optional<Results.Result> leader() {
    return candidates.stream().findFirst();
  }

  /** The policy that spends least on retransmissions and updates together. */
  public Optional<Results.Result> cheapest() {
    return candidates.stream()
        .min(Comparator.comparingDouble(result -> result.mean(Metric.TOTAL_OVERHEAD)));
  }

  /**
   * Whether no other policy is at least as good in both PDR and median channels, and better in one.
   */
  public boolean isOnFront(Results.Result result) {
    return front.contains(result.policy().label());
  }

  /** The difference from the leader; empty for the leader, and where either lacks the metric. */
  public Optional<Difference> fromLeader(Results.Result result, Metric metric) {
    return from(leader(), result, metric);
  }

  /** The same, from another of its results. */
  public Optional<Difference> from(
      Optional<Results.Result> other, Results.Result result, Metric metric) {
    return other
        .filter(leader -> !leader.policy().label().equals(result.policy().label()))
        .flatMap(leader -> leader.estimate(metric))
        .flatMap(
            leaders ->
                result
                    .estimate(metric)
                    .flatMap(own -> Difference.between(own, leaders, candidates.size())));
  }

  /**
   * At most so many results, by falling PDR: the best, the leader and the cheapest, then the front,
   * then the rest. With traffic the PDR says little, so it is the first in the verdict's order.
   */
  public List<Results.Result> highlights(int count, Verdict verdict) {
    Optional<Results.Result> best = verdict.best();
    if (Traffic.isIn(ranked)) {
      Set<String> taken = new HashSet<>();
      return verdict.order(
          Stream.concat(best.stream(), verdict.order(ranked).stream())
              .filter(result -> taken.add(result.policy().label()))
              .limit(count)
              .toList());
    }
    List<Results.Result> onFront = candidates.stream().filter(this::isOnFront).toList();
    // Of a front that is too long, points along all of it.
    int picks = Math.min(onFront.size(), Math.max(2, count - 2));
    Stream<Results.Result> spread =
        IntStream.range(0, picks)
            .mapToObj(pick -> onFront.get(pick * (onFront.size() - 1) / Math.max(1, picks - 1)));
    Set<String> labels =
        Stream.of(best.stream(), leader().stream(), cheapest().stream(), spread, ranked.stream())
            .flatMap(results -> results)
            .map(result -> result.policy().label())
            .distinct()
            .limit(count)
            .collect(Collectors.toSet());
    return ranked.stream().filter(result -> labels.contains(result.policy().label())).toList();
  }
}
