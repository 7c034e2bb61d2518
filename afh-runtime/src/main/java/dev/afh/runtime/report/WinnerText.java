package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.channels;
import static dev.afh.runtime.report.Words.label;
import static dev.afh.runtime.report.Words.list;
import static java.util.stream.Collectors.joining;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The sentences of a verdict on its best policy: what it gains, how surely, and at what cost. */
record WinnerText(Verdict verdict, Results.Result best) {
  /** A larger tie is a sweep's, whose long labels would bury the sentence. */
  private static final int MAX_NAMED = 4;

  String headline() {
    String scope =
        verdict.isOneRun()
            ? " in this one run"
            : verdict.outcome() == Verdict.Outcome.LEVEL ? ", on a tie" : "";
    return label(best) + " is best" + scope;
  }

  String reasons() {
    return Stream.of(
            "It " + verdict.criterion().describe(best) + help(),
            verdict.outcome() == Verdict.Outcome.LEVEL ? tie() : lead(),
            passedOver(),
            doubt(),
            cost(),
            TrafficText.ofCurrent(verdict, best))
        .filter(sentence -> !sentence.isEmpty())
        .collect(joining(" "));
  }

  private String help() {
    return verdict
        .baseline()
        .map(
            noAfh ->
                Text.format(
                    ", %s ahead of %s, so AFH %s.",
                    gap(best, noAfh), label(noAfh), doubt().isEmpty() ? "helps" : "seems to help"))
        .orElse(
            verdict.beforeTieBreak().flatMap(Verdict::baseline).isPresent()
                ? "."
                : "; add noafh to see whether AFH helps at all.");
  }

  private String lead() {
    Results.Result next =
        verdict.candidates().stream()
            .filter(other -> !label(other).equals(label(best)))
            .findFirst()
            .orElseThrow();
    if (verdict.baseline().filter(noAfh -> label(noAfh).equals(label(next))).isPresent()) {
      return verdict.isClear() ? "That lead is beyond chance." : "";
    }
    return Text.format(
        "It leads the next, %s, by %s%s.",
        label(next), gap(best, next), verdict.isClear() ? ", which is beyond chance" : "");
  }

  private String tie() {
    List<Results.Result> level = verdict.levelWithBest();
    Results.Result highest = level.get(0);
    double behind = verdict.gap(highest, best);
    String remedy = verdict.source().drawsEnvironments() ? "a longer recording" : "more seeds";
    double widest = level.stream().mapToDouble(WinnerText::width).max().orElseThrow();
    return (verdict.areAllAlike()
            ? "It differs negligibly from "
            : verdict.isOneRun() ? "It is level with " : "Chance cannot separate it from ")
        + (level.size() > MAX_NAMED
            ? label(highest) + " and " + Text.count(level.size() - 1L, "other")
            : list(level.stream().map(Words::label).toList()))
        + (widest < width(best) ? ", and of these it keeps the most channels" : "")
        + (behind > 0 ? "; it is " + gap(highest, best) + " behind " + label(highest) : "")
        + (behind > verdict.criterion().negligible() ? ", which " + remedy + " may confirm." : ".");
  }

  /** Why a tie did not go to the policy with the most channels, where it did not. */
  private String passedOver() {
    return verdict.levelWithBest().stream()
        .filter(other -> width(other) > width(best))
        .max(Comparator.comparingDouble(WinnerText::width))
        .map(
            wider ->
                label(wider)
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
        Collections.max(verdict.candidates(), Comparator.comparingDouble(WinnerText::width));
    return Text.format(
        "It costs %s map updates a minute, and uses %s channels%s.",
        Column.UPDATES.number(best.mean(Metric.UPDATES_PER_MINUTE)),
        channels(best),
        channels(widest).equals(channels(best))
            ? ""
            : " where " + label(widest) + " uses " + channels(widest));
  }

  private String gap(Results.Result one, Results.Result other) {
    return verdict.criterion().describeGap(verdict.gap(one, other));
  }

  private static double width(Results.Result result) {
    return result.mean(Metric.MEDIAN_CHANNELS);
  }
}
