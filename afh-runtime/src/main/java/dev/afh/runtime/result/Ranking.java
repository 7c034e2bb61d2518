package dev.afh.runtime.result;

import dev.afh.runtime.metrics.Metric;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The policies on one source in the order of a score, and the differences between them. The oracle
 * is listed, and never leads.
 */
public final class Ranking {
  private final Function<Results.Result, Optional<Estimate>> scores;
  private final List<Results.Result> ranked;
  private final List<Results.Result> candidates;

  /** A higher score is better. Equal scores keep their order. */
  Ranking(List<Results.Result> results, Function<Results.Result, Optional<Estimate>> scores) {
    this.scores = scores;
    ranked = results.stream().sorted(Comparator.comparingDouble(result -> -score(result))).toList();
    candidates = ranked.stream().filter(this::isCandidate).toList();
  }

  /** By PDR, and then by channels. */
  public static Ranking byPdr(List<Results.Result> results) {
    return new Ranking(byChannels(results), result -> result.estimate(Metric.PDR));
  }

  /**
   * The labels of the policies that no other matches in both PDR and median channels, and beats in
   * one.
   */
  public static Set<String> tradeOffFront(List<Results.Result> results) {
    Set<String> labels = new HashSet<>();
    Results.Result last = null;
    for (Results.Result result : byPdr(results).candidates) {
      if (last == null
          || result.channels() > last.channels()
          || (result.channels() == last.channels()
              && result.mean(Metric.PDR) == last.mean(Metric.PDR))) {
        labels.add(result.label());
        last = result;
      }
    }
    return labels;
  }

  /** The most channels first. Equal maps keep their order. */
  static List<Results.Result> byChannels(List<Results.Result> results) {
    return results.stream()
        .sorted(Comparator.comparingDouble(result -> -result.channels()))
        .toList();
  }

  /** All results, by falling score, with any that have none last. */
  public List<Results.Result> ranked() {
    return ranked;
  }

  /** Those that can lead. */
  public List<Results.Result> candidates() {
    return candidates;
  }

  public Optional<Results.Result> leader() {
    return candidates.stream().findFirst();
  }

  /** The candidate that spends least on retransmissions and updates together. */
  public Optional<Results.Result> cheapest() {
    return candidates.stream()
        .min(Comparator.comparingDouble(result -> result.mean(Metric.TOTAL_OVERHEAD)));
  }

  /** A result's metric less another's; empty for the same result, and where either lacks it. */
  public Optional<Difference> difference(Results.Result one, Results.Result other, Metric metric) {
    return one.isSameAs(other)
        ? Optional.empty()
        : difference(one.estimate(metric), other.estimate(metric));
  }

  /** A result's score less another's. */
  Optional<Difference> difference(Results.Result one, Results.Result other) {
    return difference(scores.apply(one), scores.apply(other));
  }

  boolean isCandidate(Results.Result result) {
    return !result.policy().isReference() && scores.apply(result).isPresent();
  }

  /** The mean; below any other for a result that has no score. */
  double score(Results.Result result) {
    return scores.apply(result).map(Estimate::mean).orElse(Double.NEGATIVE_INFINITY);
  }

  /**
   * Empty if no seed has both figures. The two were picked from all candidates, so all pairs of
   * those count as compared.
   */
  private Optional<Difference> difference(Optional<Estimate> one, Optional<Estimate> other) {
    if (one.isEmpty() || other.isEmpty() || !one.get().sharesRunWith(other.get())) {
      return Optional.empty();
    }
    Estimate difference = one.get().minus(other.get());
    long pairs = Math.max(1, candidates.size() * (candidates.size() - 1L) / 2);
    return Optional.of(new Difference(difference, difference.isReal(pairs)));
  }
}
