package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Durations;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.SourceInfo;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the table and the report say about a source, around its figures. */
final class Notes {
  private static final int MAX_ABSENCES = 10;

  private Notes() {}

  static String about(SourceInfo source, int seeds) {
    return source.kind().phrase()
        + ": "
        + Text.count(seeds, "run")
        + " of "
        + Durations.format(source.duration())
        + ", interval "
        + Durations.format(source.link().interval());
  }

  /** The notes on a source, of whose results {@code rows} are shown. */
  static List<String> on(Results results, SourceInfo source, List<Results.Result> rows) {
    List<String> notes = new ArrayList<>(source.remarks());
    notes.addAll(absences(source, results.failures(), "failed"));
    notes.addAll(absences(source, results.plan().leftOut(), "left out"));
    int all = results.on(source).size();
    if (rows.size() < all) {
      notes.add(
          Text.format(
              "These are %d of %,d, the front first; results.csv has them all.", rows.size(), all));
    }
    if (source.kind() == SourceInfo.Kind.REPLAYED && !rows.isEmpty()) {
      notes.add(
          "Guessed, with no recorded sample within 5 s: "
              + rows.stream()
                  .map(
                      result ->
                          Text.format(
                              "%s %.1f%%",
                              result.contender().label(), 100 * result.mean(Metric.GUESSED_SHARE)))
                  .collect(joining(", ")));
    }
    rows.stream()
        .filter(result -> result.mean(Metric.MAP_CORRECTIONS) > 0)
        .forEach(
            result ->
                notes.add(
                    Text.format(
                        "%s broke the mask or the floor, and was corrected: %.1f maps a run",
                        result.contender().label(), result.mean(Metric.MAP_CORRECTIONS))));
    return notes;
  }

  private static List<String> absences(
      SourceInfo source, List<Results.Absence> absences, String what) {
    List<String> all =
        absences.stream()
            .filter(absence -> absence.source().name().equals(source.name()))
            .map(absence -> absence.contender().label() + " " + what + ": " + absence.reason())
            .toList();
    return all.size() <= MAX_ABSENCES
        ? all
        : Stream.concat(
                all.stream().limit(MAX_ABSENCES),
                Stream.of(
                    Text.format(
                        "%,d more %s; results.json has them all.",
                        all.size() - MAX_ABSENCES, what)))
            .toList();
  }
}
