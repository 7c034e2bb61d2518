package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.label;

import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Difference;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Ranking;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The order and the marks of one source's policies, which a page's table and charts share. */
final class Standings {
  private final Verdict verdict;
  private final Ranking ranking;
  private final Ranking finalists;
  private final boolean showsFront;

  Standings(Results results, Verdict verdict) {
    this.verdict = verdict;
    ranking = new Ranking(results.on(verdict.source()));
    finalists = new Ranking(verdict.candidates());
    // Among a few policies nearly all are on the front, and with traffic the PDR says little.
    showsFront =
        results.isSweep() && !Traffic.isIn(ranking.ranked()) && !verdict.source().cannotTell();
  }

  Verdict verdict() {
    return verdict;
  }

  Ranking ranking() {
    return ranking;
  }

  /** At most so many: the best, then the others in the verdict's order, then the oracle. */
  List<Results.Result> rows(int count) {
    return verdict.order(ranking.highlights(count, verdict)).stream()
        .sorted(
            Comparator.comparingInt(
                result -> isBest(result) ? 0 : result.policy().isReference() ? 2 : 1))
        .toList();
  }

  boolean isBest(Results.Result result) {
    return verdict.best().filter(best -> label(best).equals(label(result))).isPresent();
  }

  /** No AFH has the most channels however much it loses, which is no merit. */
  boolean isOnFront(Results.Result result) {
    return showsFront
        && ranking.isOnFront(result)
        && !result.policy().id().equals(PolicyInfo.BASELINE_ID);
  }

  /** What differences are from: the best, or else the highest score. */
  Optional<Results.Result> first() {
    return verdict.best().or(() -> verdict.candidates().stream().findFirst());
  }

  /** A tie-break compares fewer policies, and its differences are tested as the verdict's are. */
  Optional<Difference> difference(Results.Result result, Metric metric) {
    boolean breaksTie = metric == Metric.LATENCY_MS_P99 && !verdict.isBehind(result);
    return (breaksTie ? finalists : ranking).from(first(), result, metric);
  }
}
