package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import dev.afh.api.Durations;
import dev.afh.runtime.experiment.Estimate;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.SourceInfo;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.Metric;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The results for people: one block for each source. */
public final class TableReporter implements Reporter {
  private static final List<Column> COLUMNS =
      List.of(
          new Column(Metric.PDR, "", "PDR %", 100, 2, true),
          new Column(Metric.MEDIAN_CHANNELS, "median", "channels", 1, 1, true),
          new Column(Metric.UPDATES_PER_MINUTE, "updates", "a minute", 1, 1, true),
          new Column(Metric.TOTAL_OVERHEAD, "total", "overhead %", 100, 2, true),
          new Column(Metric.LONGEST_OUTAGE_MS, "longest", "outage ms", 1, 0, true),
          new Column(Metric.INSTANTS_PASSED, "instants", "passed", 1, 2, false),
          new Column(Metric.SUPERVISION_TIMEOUTS, "superv.", "timeouts", 1, 2, false));

  private record Column(
      Metric metric,
      String upperTitle,
      String lowerTitle,
      int scale,
      int decimals,
      boolean hasInterval) {
    String number(double value) {
      return BigDecimal.valueOf(value * scale)
          .setScale(decimals, RoundingMode.HALF_UP)
          .toPlainString();
    }

    String interval(Results.Result result) {
      Estimate estimate = result.metrics().get(metric);
      return hasInterval && estimate != null && estimate.ci95().isPresent()
          ? " ±" + number(estimate.ci95().getAsDouble())
          : "";
    }

    /** Pads the interval to the widest in the column, so that the means line up. */
    String cell(Results.Result result, int intervalWidth) {
      return result.metrics().containsKey(metric)
          ? number(result.mean(metric)) + Strings.padEnd(interval(result), intervalWidth, ' ')
          : "-" + " ".repeat(intervalWidth);
    }
  }

  @Inject
  public TableReporter() {}

  @Override
  public void write(Results results, Writer out) throws IOException {
    TextTable table = new TextTable("l" + "r".repeat(COLUMNS.size()));
    table.row(cells("", Column::upperTitle));
    table.row(cells("policy", Column::lowerTitle));
    Map<Column, Integer> intervalWidths = new HashMap<>();
    results
        .results()
        .forEach(
            result ->
                COLUMNS.forEach(
                    column ->
                        intervalWidths.merge(column, column.interval(result).length(), Math::max)));
    int seeds = results.seeds();
    for (SourceInfo source : results.sources()) {
      table.line("");
      table.line(
          source.name()
              + " ("
              + source.kind().phrase()
              + ": "
              + Text.count(seeds, "run")
              + " of "
              + Durations.format(source.duration())
              + ", interval "
              + Durations.format(source.link().interval())
              + ")");
      List<Results.Result> rows =
          results.results().stream()
              .filter(result -> result.source().name().equals(source.name()))
              .toList();
      rows.forEach(
          result ->
              table.row(
                  cells(
                      result.contender().label(),
                      column -> column.cell(result, intervalWidths.getOrDefault(column, 0)))));
      if (!source.recorded().isEmpty()) {
        table.row(
            cells(
                "(as recorded)",
                column ->
                    Optional.ofNullable(source.recorded().get(column.metric))
                            .map(column::number)
                            .orElse("-")
                        + " ".repeat(intervalWidths.getOrDefault(column, 0))));
      }
      absences(table, source, results.failures(), "failed");
      absences(table, source, results.leftOut(), "left out");
      notes(table, source, rows);
    }
    table.line("");
    table.line(
        seeds > 1
            ? "Means over runs, ± the half-width of the 95% interval. Overhead is retransmissions and updates per event."
            : "One run, so no intervals. Overhead is retransmissions and updates per event.");
    table.writeTo(out);
  }

  private static List<String> cells(String first, Function<Column, String> cell) {
    return Stream.concat(Stream.of(first), COLUMNS.stream().map(cell)).toList();
  }

  private static void absences(
      TextTable table, SourceInfo source, List<Results.Absence> absences, String what) {
    absences.stream()
        .filter(absence -> absence.source().name().equals(source.name()))
        .forEach(
            absence ->
                table.line(
                    "  " + absence.contender().label() + " " + what + ": " + absence.reason()));
  }

  private static void notes(TextTable table, SourceInfo source, List<Results.Result> rows) {
    source.remarks().forEach(remark -> table.line("  " + remark));
    if (source.kind() == SourceInfo.Kind.REPLAYED && !rows.isEmpty()) {
      table.line(
          "  Guessed, with no recorded sample within 5 s: "
              + rows.stream()
                  .map(
                      result ->
                          Text.format(
                              "%s %.1f%%",
                              result.contender().label(), 100 * result.mean(Metric.GUESSED_SHARE)))
                  .collect(joining(", ")));
    }
    for (Results.Result result : rows) {
      if (result.mean(Metric.MAP_CORRECTIONS) > 0) {
        table.line(
            Text.format(
                "  %s broke the mask or the floor, and was corrected: %.1f maps a run",
                result.contender().label(), result.mean(Metric.MAP_CORRECTIONS)));
      }
    }
  }
}
