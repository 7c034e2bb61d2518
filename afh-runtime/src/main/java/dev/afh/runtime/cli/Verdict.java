package dev.afh.runtime.cli;

import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.replay.Replay;
import java.util.LinkedHashMap;
import java.util.Map;

/** What users must be told about results, beside the results themselves. */
final class Verdict {

  /** A sweep can have thousands. The results list them all. */
  private static final int MAX_LISTED = 50;

  private Verdict() {}

  /** Gives the warnings and errors, and returns the exit code. */
  static int explain(Results results, Terminal terminal) {
    Map<String, Double> guessed = new LinkedHashMap<>();
    results
        .results()
        .forEach(
            result ->
                guessed.merge(
                    result.source().name(), result.mean(Metric.GUESSED_SHARE), Math::max));
    guessed.forEach(
        (source, share) -> {
          if (share > Replay.LARGE_GUESSED_SHARE) {
            terminal.warn(
                Text.format(
                    "%s: up to %.0f%% of the replayed events rest on no sample within 5 s, so their loss is a guess; a recording with all channels on and no holes replays best",
                    source, 100 * share));
          }
        });
    results.plan().leftOut().stream()
        .limit(MAX_LISTED)
        .forEach(absence -> terminal.warn(describe(absence, "is left out")));
    results.failures().stream()
        .limit(MAX_LISTED)
        .forEach(absence -> terminal.error(describe(absence, "failed")));
    return results.failures().isEmpty() && !results.results().isEmpty()
        ? AfhCommand.SUCCESS
        : AfhCommand.FAILURE;
  }

  private static String describe(Results.Absence absence, String what) {
    return "policy '"
        + absence.contender().label()
        + "' "
        + what
        + " on "
        + absence.source().name()
        + ": "
        + absence.reason();
  }
}
