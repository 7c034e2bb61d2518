package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.channels;
import static dev.afh.runtime.report.Words.list;
import static dev.afh.runtime.report.Words.sentences;

import dev.afh.io.Text;
import dev.afh.runtime.result.Criterion;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Verdict;
import java.util.List;
import java.util.stream.Stream;

/** Says a source's verdict in plain sentences. */
public final class VerdictText {
  /** With fewer seeds, more of them still narrow a replay's interval. */
  private static final int FEW_SEEDS = 10;

  private final Results results;
  private final Verdict verdict;
  private final SourceInfo source;
  private final Criterion criterion;

  public VerdictText(Results results, Verdict verdict) {
    this.results = results;
    this.verdict = verdict;
    source = verdict.source();
    criterion = verdict.criterion();
  }

  /** The answer in a few words, with no full stop. */
  String headline() {
    return decision().headline();
  }

  /** What follows the headline on a page. */
  List<String> paragraphs() {
    return Stream.of(
            sentences(decision().reasons(), TrafficText.ofDelivery(verdict)),
            PeripheralText.of(verdict),
            warnings())
        .filter(paragraph -> !paragraph.isEmpty())
        .toList();
  }

  /** {@code stop} is the punctuation between the two in running text. */
  private record Decision(String headline, String stop, String reasons) {}

  public String text() {
    Decision decision = decision();
    return sentences(
        TrafficText.ofDelivery(verdict),
        decision.headline() + decision.stop(),
        decision.reasons(),
        PeripheralText.of(verdict),
        warnings());
  }

  private String warnings() {
    return sentences(
        DropsText.of(results.on(source), verdict),
        DropsText.ofRecording(source, results.on(source)),
        absent(results.failuresOn(source), "failed"),
        absent(results.leftOutOn(source), "could not run here"),
        source.caveat().orElse(""));
  }

  private Decision decision() {
    return switch (verdict.outcome()) {
      case NO_RESULT ->
          new Decision(
              "There is no result to judge"
                  + (results.on(source).stream().anyMatch(result -> result.policy().isReference())
                      ? ", as the oracle is only a reference"
                      : ""),
              ".",
              "");
      case POOR_RECORDING ->
          new Decision(
              "This recording cannot tell which policy is best, or whether AFH helps", ".", "");
      case ONE_POLICY -> onePolicy();
      case NO_HELP -> noHelp();
      case UNPROVEN_HELP -> unprovenHelp();
      case UNTESTED_LEAD, LEVEL, CLEAR -> winner();
    };
  }

  private Decision winner() {
    WinnerText winner = new WinnerText(verdict, verdict.best().orElseThrow());
    return new Decision(
        winner.headline(),
        ".",
        winner.reasons()
            + (results.isSweep()
                ? " The best of many settings owes something to chance, so confirm it with another --first-seed."
                : ""));
  }

  private Decision onePolicy() {
    Results.Result only = verdict.candidates().get(0);
    boolean isLive =
        source.kind() == SourceInfo.Kind.MEASURED || source.kind() == SourceInfo.Kind.EMULATED;
    return new Decision(
        Text.format("%s %s on %s channels", only.label(), criterion.describe(only), channels(only)),
        ".",
        Text.format(
            "One policy alone cannot show which is best, or whether AFH helps: %s.",
            isLive
                ? "record a run of noafh with --record, and give that to 'afh compare --trace'"
                : verdict.baseline().isPresent() ? "add another" : "add noafh"));
  }

  private Decision noHelp() {
    Results.Result noAfh = verdict.baseline().orElseThrow();
    double gain = verdict.gap(verdict.leaderBesidesBaseline().orElseThrow(), noAfh);
    return new Decision(
        "No policy helps " + (verdict.isOneRun() ? "in this one run" : "here"),
        ":",
        Text.format(
            "%s %s on %s channels, and no other %s.%s",
            noAfh.label(),
            criterion.describe(noAfh),
            channels(noAfh),
            gain <= 0
                ? "does better"
                : "gains over " + criterion.describeGap(criterion.negligible()),
            verdict.possibleGain() > criterion.negligible()
                ? " Chance could hide a gain of up to "
                    + criterion.describeGap(verdict.possibleGain())
                    + "."
                : ""));
  }

  private Decision unprovenHelp() {
    Results.Result noAfh = verdict.baseline().orElseThrow();
    Results.Result challenger = verdict.leaderBesidesBaseline().orElseThrow();
    return new Decision(
        (source.drawsEnvironments() ? "This replay" : "These runs")
            + " cannot tell whether AFH helps",
        ":",
        Text.format(
            "%s %s, %s ahead of %s, but that may be chance. %s.",
            challenger.label(),
            criterion.describe(challenger),
            criterion.describeGap(verdict.gap(challenger, noAfh)),
            noAfh.label(),
            !source.drawsEnvironments()
                ? "Run more seeds"
                : results.seeds() < FEW_SEEDS
                    ? "Run more seeds, or record for longer"
                    : "Record for longer"));
  }

  private static String absent(List<Results.Absence> absences, String what) {
    List<String> labels = absences.stream().map(absence -> absence.policy().label()).toList();
    return labels.isEmpty()
        ? ""
        : Text.format(
            "%s %s, and %s not judged.", list(labels), what, labels.size() == 1 ? "is" : "are");
  }
}
