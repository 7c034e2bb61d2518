package dev.afh.runtime.report;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.afh.io.Text;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Ranking;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.settings.LinkKeys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;

/** What users are told around the figures. */
public final class Notes {
  private static final String DELIVERED =
      "Delivered is the PDR while the link is up × the share of the time that it is available.";

  private static final int MAX_ABSENCES = 10;

  private Notes() {}

  static String about(SourceInfo source, Results results, Function<Duration, String> spell) {
    String runs =
        source.origin()
            + ": "
            + Text.count(results.seeds(), "run")
            + " of "
            + spell.apply(source.duration());
    if (!source.peripherals().isEmpty()) {
      return runs + ", " + Text.count(source.peripherals().size(), "peripheral") + " on one radio";
    }
    boolean sweepsInterval =
        results.policies().stream().anyMatch(policy -> policy.link().containsKey("interval"));
    return runs
        + (sweepsInterval ? "" : ", interval " + spell.apply(interval(source)))
        + TrafficText.ofLink(source, results, spell);
  }

  private static Duration interval(SourceInfo source) {
    return source.details() instanceof SourceDetails.Live live
        ? Duration.ofNanos(Math.round(live.intervalMs() * 1e6))
        : source.link().interval();
  }

  /** What the titles of a table leave unsaid. */
  static Optional<String> onColumns(List<Results.Result> results) {
    List<Column> columns = Column.of(results);
    if (results.stream().anyMatch(Results.Result::hasPeripherals)) {
      return Optional.of(
          Words.sentences(
              DELIVERED,
              columns.contains(Column.GOODPUT) ? TrafficText.LEGEND : "",
              PeripheralText.LEGEND));
    } else if (columns.contains(Column.GOODPUT)) {
      return Optional.of(TrafficText.LEGEND);
    }
    return columns.contains(Column.DELIVERED) ? Optional.of(DELIVERED) : Optional.empty();
  }

  /** The notes on a source, of whose results {@code rows} are shown. */
  static List<String> on(Results results, SourceInfo source, List<Results.Result> rows) {
    List<String> notes = new ArrayList<>();
    RecordedRow.of(source, results.on(source)).flatMap(RecordedRow::note).ifPresent(notes::add);
    if (results.isSweep()) {
      Ranking ranking = Ranking.byPdr(results.on(source));
      ranking
          .leader()
          .ifPresent(top -> notes.add(onExtremes(top, ranking.cheapest().orElseThrow())));
    }
    notes.addAll(remarks(results, source));
    notes.addAll(PeripheralText.notes(rows));
    notes.addAll(absences(results.failuresOn(source), "failed"));
    notes.addAll(absences(results.leftOutOn(source), "left out"));
    int all = results.on(source).size();
    if (rows.size() < all) {
      notes.add(
          Text.format(
              "These are %d of %,d, chosen from %s; results.csv has them all.",
              rows.size(),
              all,
              Traffic.isIn(rows) ? "the best" : "the front and the highest PDRs"));
    }
    if (source.omitsRecordingsChance() && !rows.isEmpty()) {
      StringJoiner guessed = new StringJoiner(", ");
      for (Results.Result row : rows) {
        guessed.add(Text.format("%s %.1f%%", row.label(), 100 * row.mean(Metric.GUESSED_SHARE)));
      }
      notes.add("Guessed, with no recorded sample within 5 s: " + guessed);
    }
    for (Results.Result row : rows) {
      if (row.exceeds(Metric.MAP_CORRECTIONS, 0)) {
        notes.add(
            Text.format(
                "%s broke the mask or the floor, and was corrected: %.1f maps a run",
                row.label(), row.mean(Metric.MAP_CORRECTIONS)));
      }
    }
    rows.forEach(result -> onMissingRuns(result).ifPresent(notes::add));
    return notes;
  }

  /** They are made of what a journal keeps too, so that a sweep and a merge cannot lose them. */
  private static List<String> remarks(Results results, SourceInfo source) {
    if (source.details() instanceof SourceDetails.Live live) {
      return live.remarks();
    }
    if (source.details().lossMeasuredWith().isEmpty()) {
      return List.of();
    }
    boolean variesPackets =
        Stream.of("measured_phy", "measured_payload_bytes")
            .anyMatch(key -> valuesInRuns(results, source, key).size() > 1);
    List<String> bursts = valuesInRuns(results, source, "assumed_burst");
    String each = source.peripherals().isEmpty() ? "in each label" : "of each link";
    return List.of(
        Text.format(
            "This source gives only a loss, taken as that of %s. It is scaled to other packets by assuming bursts of %s that destroy what they touch (link.assumed_burst).",
            variesPackets
                ? "the measured packets " + each
                : source.details().lossMeasuredWith().get(),
            bursts.size() == 1 ? bursts.get(0) : "the length " + each));
  }

  /**
   * The values that a link key has in the runs on a source: one, unless a sweep or a peripheral
   * varies it.
   */
  private static List<String> valuesInRuns(Results results, SourceInfo source, String key) {
    Object unswept = LinkKeys.values(source.link()).get(key);
    Set<String> values = new LinkedHashSet<>();
    for (PolicyInfo policy : results.policies()) {
      values.add(Setting.text(policy.link().getOrDefault(key, unswept)));
      Maps.filterKeys(policy.link(), swept -> swept.endsWith("." + key))
          .forEach((swept, value) -> values.add(Setting.text(value)));
    }
    source.peripherals().stream()
        .map(peripheral -> Setting.text(LinkKeys.values(peripheral.link()).get(key)))
        .filter(own -> !own.equals(Setting.text(unswept)))
        .forEach(values::add);
    return List.copyOf(values);
  }

  /** A mean that leaves runs out may flatter a policy, so that is said. */
  private static Optional<String> onMissingRuns(Results.Result result) {
    List<String> partial =
        result.metrics().entrySet().stream()
            .filter(entry -> entry.getValue().runs() < result.runs())
            .map(entry -> entry.getKey().key() + " in " + entry.getValue().runs())
            .toList();
    return partial.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%s has %s of its %d runs; a mean leaves the others out.",
                result.label(), String.join(", ", partial), result.runs()));
  }

  /** The two ends of a sweep. */
  private static String onExtremes(Results.Result leader, Results.Result cheapest) {
    return Text.format(
        "Highest PDR: %s, %.2f%% on %.1f channels. Least overhead: %s, %.2f%%.",
        leader.label(),
        100 * leader.mean(Metric.PDR),
        leader.channels(),
        cheapest.label(),
        100 * cheapest.mean(Metric.TOTAL_OVERHEAD));
  }

  static Optional<String> onReplayIntervals(Results results) {
    return results.seeds() > 1 && results.sources().stream().anyMatch(SourceInfo::drawsEnvironments)
        ? Optional.of(
            "A replay's interval also covers the chance in the recording, so more seeds narrow it little. It does not cover another time or place.")
        : Optional.empty();
  }

  /** What makes results less certain, and which policies a source could not run. */
  public static List<String> warnings(Results results) {
    List<String> warnings = new ArrayList<>();
    for (SourceInfo source : results.sources()) {
      if (source.cannotTell() && !source.isCaveatWarned()) {
        source.caveat().ifPresent(text -> warnings.add(source.name() + ": " + text));
      } else if (source.omitsRecordingsChance()) {
        double guessed =
            results.on(source).stream()
                .mapToDouble(result -> result.mean(Metric.GUESSED_SHARE))
                .max()
                .orElse(0);
        if (guessed > Metric.LARGE_GUESSED_SHARE) {
          warnings.add(
              Text.format(
                  "%s: up to %.0f%% of the replayed events rest on no sample within 5 s, so their loss is a guess; a recording with all channels on and no holes replays best",
                  source.name(), 100 * guessed));
        }
      }
    }
    results.leftOut().forEach(absence -> warnings.add(describe(absence, "is left out")));
    return warnings;
  }

  /** The policies that failed. */
  public static List<String> errors(Results results) {
    return results.failures().stream().map(absence -> describe(absence, "failed")).toList();
  }

  private static String describe(Results.Absence absence, String what) {
    return Text.format(
        "policy '%s' %s on %s: %s",
        absence.policy().label(), what, absence.source().name(), absence.reason());
  }

  private static List<String> absences(List<Results.Absence> absences, String what) {
    List<String> lines = new ArrayList<>();
    for (Results.Absence absence : Iterables.limit(absences, MAX_ABSENCES)) {
      lines.add(absence.policy().label() + " " + what + ": " + absence.reason());
    }
    int more = absences.size() - MAX_ABSENCES;
    if (more > 0) {
      lines.add(Text.format("%,d more %s; results.json has them all.", more, what));
    }
    return lines;
  }
}
