package dev.afh.runtime.report;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Streams;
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
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The order and the marks of one source's policies, which a page's table and charts share. */
final class Standings {
  private final Verdict verdict;
  private final Ranking ranking;
  private final Ranking tieBreakRanking;
  private final Set<String> front;
  private final boolean showsFront;

  Standings(Results results, Verdict verdict) {
    this.verdict = verdict;
    ranking = Ranking.byPdr(results.on(verdict.source()));
    front = Ranking.tradeOffFront(ranking.ranked());
    tieBreakRanking = Ranking.byPdr(verdict.candidates());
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
    return verdict.order(shortlist(count)).stream()
        .sorted(
            Comparator.comparingInt(
                result -> verdict.isBest(result) ? 0 : result.policy().isReference() ? 2 : 1))
        .toList();
  }

  /**
   * At most so many results, by falling PDR: the best, the leader and the cheapest, then the front,
   * then the rest. With traffic the PDR says little, so it is the first in the verdict's order.
   */
  List<Results.Result> shortlist(int count) {
    List<Results.Result> ranked = ranking.ranked();
    if (Traffic.isIn(ranked)) {
      Stream<Results.Result> rest =
          verdict.order(ranked).stream().filter(result -> !verdict.isBest(result));
      return verdict.order(Stream.concat(verdict.best().stream(), rest).limit(count).toList());
    }
    List<Results.Result> onFront =
        ranked.stream().filter(result -> front.contains(result.label())).toList();
    // Of a front that is too long, points along all of it.
    int picks = Math.min(onFront.size(), Math.max(2, count - 2));
    Stream<Results.Result> spread =
        IntStream.range(0, picks)
            .mapToObj(pick -> onFront.get(pick * (onFront.size() - 1) / Math.max(1, picks - 1)));
    Set<String> labels =
        Streams.concat(
                verdict.best().stream(),
                ranking.leader().stream(),
                ranking.cheapest().stream(),
                spread,
                ranked.stream())
            .map(Results.Result::label)
            .distinct()
            .limit(count)
            .collect(toSet());
    return ranked.stream().filter(result -> labels.contains(result.label())).toList();
  }

  /** No AFH has the most channels however much it loses, which is no merit. */
  boolean isOnFront(Results.Result result) {
    return showsFront
        && front.contains(result.label())
        && !result.policy().id().equals(PolicyInfo.BASELINE_ID);
  }

  /** What differences are from: the best, or else the highest score. */
  Optional<Results.Result> baseOfDifferences() {
    return verdict.best().or(() -> verdict.candidates().stream().findFirst());
  }

  /** A tie-break compares fewer policies, and its differences are tested as the verdict's are. */
  Optional<Difference> difference(Results.Result result, Metric metric) {
    boolean breaksTie = metric == Metric.LATENCY_MS_P99 && !verdict.isBehind(result);
    return baseOfDifferences()
        .flatMap(base -> (breaksTie ? tieBreakRanking : ranking).difference(result, base, metric));
  }
}
