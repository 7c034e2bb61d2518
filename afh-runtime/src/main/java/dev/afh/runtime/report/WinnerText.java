package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.channels;
import static dev.afh.runtime.report.Words.list;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The sentences of a verdict on its best policy: what it gains, how surely, and at what cost. */
record WinnerText(Verdict verdict, Results.Result best) {
  /** A larger tie is a sweep's, whose long labels would bury the sentence. */
  private static final int MAX_NAMED = 4;

  String headline() {
    String scope =
        verdict.isOneRun()
            ? " in this one run"
            : verdict.outcome() == Verdict.Outcome.LEVEL ? ", on a tie" : "";
    return best.label() + " is best" + scope;
  }

  String reasons() {
    return Words.sentences(
        "It " + verdict.criterion().describe(best) + help(),
        verdict.outcome() == Verdict.Outcome.LEVEL ? tie() : lead(),
        passedOver(),
        doubt(),
        cost(),
        TrafficText.ofCurrent(verdict, best));
  }

  private String help() {
    if (verdict.baseline().isEmpty()) {
      return verdict.beforeTieBreak().flatMap(Verdict::baseline).isPresent()
          ? "."
          : "; add noafh to see whether AFH helps at all.";
    }
    Results.Result noAfh = verdict.baseline().get();
    return Text.format(
        ", %s ahead of %s, so AFH %s.",
        gap(best, noAfh), noAfh.label(), doubt().isEmpty() ? "helps" : "seems to help");
  }

  private String lead() {
    Results.Result next =
        verdict.candidates().stream()
            .filter(other -> !other.isSameAs(best))
            .findFirst()
            .orElseThrow();
    if (verdict.baseline().filter(next::isSameAs).isPresent()) {
      return verdict.isClear() ? "That lead is beyond chance." : "";
    }
    return Text.format(
        "It leads the next, %s, by %s%s.",
        next.label(), gap(best, next), verdict.isClear() ? ", which is beyond chance" : "");
  }

  private String tie() {
    List<Results.Result> level = verdict.levelWithBest();
    Results.Result highest = level.get(0);
    double behind = verdict.gap(highest, best);
    String remedy = verdict.source().drawsEnvironments() ? "a longer recording" : "more seeds";
    double widest = level.stream().mapToDouble(Results.Result::channels).max().orElseThrow();
    return (verdict.areAllAlike()
            ? "It differs negligibly from "
            : verdict.isOneRun() ? "It is level with " : "Chance cannot separate it from ")
        + (level.size() > MAX_NAMED
            ? highest.label() + " and " + Text.count(level.size() - 1L, "other")
            : list(level.stream().map(Results.Result::label).toList()))
        + (widest < best.channels() ? ", and of these it keeps the most channels" : "")
        + (behind > 0 ? "; it is " + gap(highest, best) + " behind " + highest.label() : "")
        + (behind > verdict.criterion().negligible() ? ", which " + remedy + " may confirm." : ".");
  }

  /** Why a tie did not go to the policy with the most channels, where it did not. */
  private String passedOver() {
    return verdict.levelWithBest().stream()
        .filter(other -> other.channels() > best.channels())
        .max(Comparator.comparingDouble(Results.Result::channels))
        .map(
            wider ->
                wider.label()
                    + " keeps more channels, but "
                    + (verdict.helps(wider) ? "another policy beats it." : "is not shown to help."))
        .orElse("");
  }

  private String doubt() {
    if (verdict.isOneRun()) {
      return "One run cannot rule out chance, so run more seeds.";
    }
    return verdict.source().omitsRecordingsChance()
        ? "This replay leaves out the chance in the recording itself, so run it again with this release."
        : "";
  }

  private String cost() {
    Results.Result widest =
        Collections.max(verdict.candidates(), Comparator.comparingDouble(Results.Result::channels));
    return Text.format(
        "It costs %s map updates a minute, and uses %s channels%s.",
        Column.UPDATES.number(best.mean(Metric.UPDATES_PER_MINUTE)),
        channels(best),
        channels(widest).equals(channels(best))
            ? ""
            : " where " + widest.label() + " uses " + channels(widest));
  }

  private String gap(Results.Result one, Results.Result other) {
    return verdict.criterion().describeGap(verdict.gap(one, other));
  }
}
