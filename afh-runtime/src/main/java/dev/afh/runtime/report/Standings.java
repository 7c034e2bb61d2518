package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.label;

import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Difference;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Ranking;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.TradeOffFront;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import java.util.Comparator;
import java.util.HashSet;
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
  private final TradeOffFront front;
  private final boolean showsFront;

  Standings(Results results, Verdict verdict) {
    this.verdict = verdict;
    ranking = Ranking.byPdr(results.on(verdict.source()));
    front = new TradeOffFront(ranking.ranked());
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
                result -> isBest(result) ? 0 : result.policy().isReference() ? 2 : 1))
        .toList();
  }

  /**
   * At most so many results, by falling PDR: the best, the leader and the cheapest, then the front,
   * then the rest. With traffic the PDR says little, so it is the first in the verdict's order.
   */
  List<Results.Result> shortlist(int count) {
    List<Results.Result> ranked = ranking.ranked();
    if (Traffic.isIn(ranked)) {
      return verdict.order(
          distinct(count, Stream.of(verdict.best().stream(), verdict.order(ranked).stream())));
    }
    List<Results.Result> onFront = ranked.stream().filter(front::contains).toList();
    // Of a front that is too long, points along all of it.
    int picks = Math.min(onFront.size(), Math.max(2, count - 2));
    Stream<Results.Result> spread =
        IntStream.range(0, picks)
            .mapToObj(pick -> onFront.get(pick * (onFront.size() - 1) / Math.max(1, picks - 1)));
    List<String> labels =
        distinct(
                count,
                Stream.of(
                    verdict.best().stream(),
                    ranking.leader().stream(),
                    ranking.cheapest().stream(),
                    spread,
                    ranked.stream()))
            .stream()
            .map(Words::label)
            .toList();
    return ranked.stream().filter(result -> labels.contains(label(result))).toList();
  }

  private static List<Results.Result> distinct(int count, Stream<Stream<Results.Result>> groups) {
    Set<String> taken = new HashSet<>();
    return groups
        .flatMap(group -> group)
        .filter(result -> taken.add(label(result)))
        .limit(count)
        .toList();
  }

  boolean isBest(Results.Result result) {
    return verdict.best().filter(best -> label(best).equals(label(result))).isPresent();
  }

  /** No AFH has the most channels however much it loses, which is no merit. */
  boolean isOnFront(Results.Result result) {
    return showsFront
        && front.contains(result)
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
