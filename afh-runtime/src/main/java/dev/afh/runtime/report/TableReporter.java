package dev.afh.runtime.report;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.io.TextTable;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The results for people: one block for each source. Of a sweep, the best settings and the front.
 */
public final class TableReporter implements Reporter {
  private static final int MAX_SWEEP_ROWS = 12;

  /** The most rows of peripherals for a source. Beyond that, each policy has only its worst. */
  private static final int MAX_PERIPHERAL_ROWS = 40;

  private static final int MAX_WORST = 3;

  @Override
  public void write(Results results, Writer out) throws IOException {
    Layout layout = Layout.of(results.results());
    TextTable table = new TextTable("l" + "r".repeat(layout.columns.size()));
    table.row(layout.cells("", Column::upperTitle));
    table.row(layout.cells("policy", Column::lowerTitle));
    List<Verdict> verdicts = results.verdicts();
    verdicts.forEach(verdict -> addSource(table, layout, results, verdict));
    OverallText.of(verdicts)
        .ifPresent(
            text -> {
              table.line("");
              table.line(text);
            });
    table.line("");
    table.line(
        (results.seeds() > 1
                ? "Means over runs, ± the half-width of the 95% interval."
                : "One run, so no intervals.")
            + (Traffic.isIn(results.results()) || results.hasPeripherals()
                ? ""
                : " Overhead is retransmissions and updates per event."));
    Notes.onColumns(results.results()).ifPresent(table::line);
    Notes.onReplayIntervals(results).ifPresent(table::line);
    if (results.isSweep() && !Traffic.isIn(results.results())) {
      table.line(
          "* is on the trade-off front: no other setting is as good in both PDR and channels, and better in one.");
    }
    table.writeTo(out);
  }

  private static void addSource(TextTable table, Layout layout, Results results, Verdict verdict) {
    SourceInfo source = verdict.source();
    table.line("");
    table.line(source.name() + " (" + Notes.about(source, results, Durations::format) + ")");
    List<Results.Result> all = results.on(source);
    Standings standings = new Standings(results, verdict);
    List<Results.Result> rows = results.isSweep() ? standings.shortlist(MAX_SWEEP_ROWS) : all;
    int peripherals = source.peripherals().size();
    int shown =
        peripherals * rows.size() <= MAX_PERIPHERAL_ROWS
            ? peripherals
            : Ints.constrainToRange(MAX_PERIPHERAL_ROWS / rows.size(), 1, MAX_WORST);
    for (Results.Result result : rows) {
      String mark = !results.isSweep() ? "" : standings.isOnFront(result) ? "* " : "  ";
      table.row(layout.row(mark + result.label(), result));
      List<String> worstFirst = result.worstFirst();
      for (String name :
          shown == peripherals ? result.peripherals().keySet() : worstFirst.subList(0, shown)) {
        String label = name + (name.equals(worstFirst.get(0)) ? " (worst)" : "");
        table.row(layout.row(" ".repeat(mark.length() + 2) + label, result.of(name)));
      }
    }
    RecordedRow.of(source, all)
        .map(
            row ->
                layout.cells(
                    RecordedRow.LABEL, column -> layout.cell(column, row.figure(column), "")))
        .ifPresent(table::row);
    if (shown < peripherals) {
      table.line(
          Text.format(
              "  Each policy has its worst %d of %d peripherals; peripherals.csv in --out has them all.",
              shown, peripherals));
    }
    Notes.on(results, source, rows).forEach(note -> table.line("  " + note));
    table.line("  Verdict: " + new VerdictText(results, verdict).text());
  }

  /** Intervals are padded to the widest in their column, so that the means line up. */
  private record Layout(List<Column> columns, Map<Column, Integer> intervalWidths) {
    static Layout of(List<Results.Result> results) {
      List<Column> columns =
          Column.of(results).stream().map(column -> column.fittedTo(results)).toList();
      Map<Column, Integer> widths = new HashMap<>();
      for (Results.Result result : Column.withPeripherals(results)) {
        columns.forEach(
            column -> widths.merge(column, column.interval(result).length(), Math::max));
      }
      return new Layout(columns, widths);
    }

    List<String> row(String label, Results.Result result) {
      return cells(label, column -> cell(column, column.mean(result), column.interval(result)));
    }

    String cell(Column column, Optional<Double> mean, String interval) {
      return column.number(mean)
          + Strings.padEnd(interval, intervalWidths.getOrDefault(column, 0), ' ');
    }

    List<String> cells(String first, Function<Column, String> cell) {
      return Stream.concat(Stream.of(first), columns.stream().map(cell)).toList();
    }
  }
}
