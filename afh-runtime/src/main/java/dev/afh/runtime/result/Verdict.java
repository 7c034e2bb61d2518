package dev.afh.runtime.result;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Which policy to take on one source: the highest score, and among policies that chance cannot
 * separate from it, the most channels. Where No AFH ran, a policy must also help: it must beat No
 * AFH beyond chance, and by more than a negligible amount. One run cannot measure chance, so there
 * the figures are taken as they are, and no lead is clear.
 */
public final class Verdict {
  /** What the results come to. Only the last three name a best policy. */
  public enum Outcome {
    NO_RESULT,
    POOR_RECORDING,
    ONE_POLICY,
    /** No policy is ahead of No AFH by more than a negligible amount. */
    NO_HELP,
    /** A policy is ahead of No AFH, but within chance. */
    UNPROVEN_HELP,
    /** The best leads, but the chance in that is unknown. */
    UNTESTED_LEAD,
    /** The best is level with others. */
    LEVEL,
    CLEAR
  }

  private final SourceInfo source;
  private final Criterion criterion;
  private final Optional<Verdict> beforeTieBreak;
  private final Ranking ranking;
  private final List<Results.Result> candidates;
  private final Optional<Results.Result> baseline;
  private final Optional<Results.Result> best;

  static Verdict on(Results results, SourceInfo source) {
    // A live run keeps the figures of a policy up to its failure.
    List<Results.Result> own =
        results.on(source).stream().filter(result -> !results.hasFailed(result)).toList();
    return new Verdict(source, own, Criterion.of(own), Optional.empty()).withTieBroken();
  }

  private Verdict(
      SourceInfo source,
      List<Results.Result> results,
      Criterion criterion,
      Optional<Verdict> beforeTieBreak) {
    this.beforeTieBreak = beforeTieBreak;
    this.source = source;
    this.criterion = criterion;
    ranking = new Ranking(results, criterion::score);
    candidates = ranking.candidates();
    // A sweep of link settings has several, and AFH has to beat the best of them.
    baseline = candidates.stream().filter(Verdict::isBaseline).findFirst();
    best = source.cannotTell() || candidates.size() < 2 ? Optional.empty() : choose();
  }

  public SourceInfo source() {
    return source;
  }

  public Criterion criterion() {
    return criterion;
  }

  /** The policies that were judged, by falling score. The oracle is never one. */
  public List<Results.Result> candidates() {
    return candidates;
  }

  /** If this verdict breaks a tie, the one on all policies that left it. */
  public Optional<Verdict> beforeTieBreak() {
    return beforeTieBreak;
  }

  /** Whether a policy was judged, and fell behind before the tie was broken. */
  public boolean isBehind(Results.Result result) {
    return beforeTieBreak.filter(before -> before.trails(result)).isPresent();
  }

  /** Results of its source from the best down, with any that cannot be judged last. */
  public List<Results.Result> order(List<Results.Result> results) {
    return results.stream()
        .sorted(
            Comparator.comparing(this::isBehind)
                .thenComparingDouble(
                    result ->
                        -(isBehind(result) ? beforeTieBreak.orElseThrow() : this)
                            .ranking.score(result)))
        .toList();
  }

  /** The result of No AFH, if it ran. */
  public Optional<Results.Result> baseline() {
    return baseline;
  }

  /** The policy with the highest score, apart from No AFH. */
  public Optional<Results.Result> leaderBesidesBaseline() {
    return candidates.stream().filter(result -> !isBaseline(result)).findFirst();
  }

  /** Empty where the source cannot tell, or no policy helps. */
  public Optional<Results.Result> best() {
    return best;
  }

  /** The policy to describe: the best, No AFH where nothing helps, or else the highest score. */
  public Optional<Results.Result> subject() {
    return outcome() == Outcome.NO_HELP ? baseline : best.or(() -> candidates.stream().findFirst());
  }

  /** No AFH on the same links as a result, where a sweep varies those. */
  public Optional<Results.Result> baselineOf(Results.Result result) {
    return candidates.stream()
        .filter(other -> isBaseline(other) && other.policy().link().equals(result.policy().link()))
        .findFirst();
  }

  /**
   * What peripherals lose in delivered share under the best against No AFH, where that is beyond
   * chance and not negligible. Each peripheral counts as one comparison.
   */
  public Map<String, Double> harmed() {
    Map<String, Double> losses = new LinkedHashMap<>();
    Optional<Results.Result> noAfh = best.flatMap(this::baselineOf);
    if (noAfh.isEmpty()) {
      return losses;
    }
    Set<String> names = noAfh.get().peripherals().keySet();
    for (String name : names) {
      ranking
          .difference(noAfh.get().of(name), best.orElseThrow().of(name))
          .map(Difference::estimate)
          .filter(loss -> loss.mean() > criterion.negligible() && loss.isReal(names.size()))
          .ifPresent(loss -> losses.put(name, loss.mean()));
    }
    return losses;
  }

  public boolean isBest(Results.Result result) {
    return best.filter(result::isSameAs).isPresent();
  }

  /** Whether the best leads every other policy beyond chance, a recording's own included. */
  public boolean isClear() {
    return outcome() == Outcome.CLEAR;
  }

  public Outcome outcome() {
    if (candidates.isEmpty()) {
      return Outcome.NO_RESULT;
    } else if (source.cannotTell()) {
      return Outcome.POOR_RECORDING;
    } else if (candidates.size() == 1 || leaderBesidesBaseline().isEmpty()) {
      return Outcome.ONE_POLICY;
    } else if (best.isEmpty()) {
      return gap(leaderBesidesBaseline().orElseThrow(), baseline.orElseThrow())
              > criterion.negligible()
          ? Outcome.UNPROVEN_HELP
          : Outcome.NO_HELP;
    } else if (!levelWithBest().isEmpty()) {
      return Outcome.LEVEL;
    }
    return isOneRun() || source.omitsRecordingsChance() ? Outcome.UNTESTED_LEAD : Outcome.CLEAR;
  }

  /** The other policies that the best does not beat, by falling score. */
  public List<Results.Result> levelWithBest() {
    return candidates.stream()
        .filter(other -> best.isPresent() && !isBest(other) && !beats(best.get(), other))
        .toList();
  }

  /** Whether the highest and the lowest score differ by a negligible amount. */
  public boolean areAllAlike() {
    return gap(candidates.get(0), candidates.get(candidates.size() - 1)) <= criterion.negligible();
  }

  public boolean isOneRun() {
    return candidates.stream().allMatch(result -> result.runs() == 1);
  }

  /** One candidate's score less another's. */
  public double gap(Results.Result one, Results.Result other) {
    return ranking.score(one) - ranking.score(other);
  }

  /** The largest gain over No AFH that any policy's 95% interval still includes. */
  public double possibleGain() {
    return candidates.stream()
        .filter(result -> !isBaseline(result))
        .flatMap(result -> baseline.flatMap(noAfh -> ranking.difference(result, noAfh)).stream())
        .mapToDouble(gain -> gain.estimate().mean() + gain.estimate().ci95().orElse(0))
        .max()
        .orElse(0);
  }

  private Verdict withTieBroken() {
    if (source.cannotTell()) {
      return this;
    }
    List<Results.Result> level = candidates.stream().filter(result -> !trails(result)).toList();
    return criterion
        .tieBreak(level)
        .map(next -> new Verdict(source, level, next, Optional.of(this)))
        .filter(next -> next.candidates.size() > 1)
        // A gain that may be chance is still worth more runs, whatever the tie-break finds.
        .filter(next -> next.best.isPresent() || outcome() != Outcome.UNPROVEN_HELP)
        .orElse(this);
  }

  /** Whether the highest score beats that of a candidate, and not negligibly. */
  private boolean trails(Results.Result result) {
    return ranking.isCandidate(result)
        && gap(candidates.get(0), result) > criterion.negligible()
        && beats(candidates.get(0), result);
  }

  private Optional<Results.Result> choose() {
    List<Results.Result> eligible = candidates.stream().filter(this::helps).toList();
    return Ranking.byChannels(eligible).stream()
        .filter(result -> eligible.stream().noneMatch(other -> beats(other, result)))
        .findFirst();
  }

  /** Whether a candidate beats No AFH, and not negligibly. Without No AFH, all do. */
  public boolean helps(Results.Result result) {
    return baseline
        .map(noAfh -> gap(result, noAfh) > criterion.negligible() && beats(result, noAfh))
        .orElse(true);
  }

  private boolean beats(Results.Result one, Results.Result other) {
    if (gap(one, other) <= 0 || areAllAlike()) {
      return false;
    }
    return one.runs() == 1
        || ranking
            .difference(one, other)
            .filter(lead -> lead.isReal() && lead.estimate().mean() > 0)
            .isPresent();
  }

  private static boolean isBaseline(Results.Result result) {
    return result.policy().id().equals(PolicyInfo.BASELINE_ID);
  }
}
