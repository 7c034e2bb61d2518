package dev.afh.runtime.report;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Difference;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Traffic;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** A page's tables for one source, as the template {@code table.html} takes them. */
final class HtmlTable {
  /** These are left to the charts and the CSV. */
  private static final Set<Metric> OMITTED =
      Set.of(Metric.TOTAL_OVERHEAD, Metric.LONGEST_OUTAGE_MS, Metric.LATENCY_MS_MEDIAN);

  private final Standings standings;
  private final List<Results.Result> results;
  private final List<Column> decisive;
  private final List<Column> columns;
  private final Optional<RecordedRow> recorded;

  HtmlTable(Standings standings, List<Results.Result> results) {
    this.standings = standings;
    this.results = results;
    recorded = RecordedRow.of(standings.verdict().source(), standings.ranking().ranked());
    List<Column> all = Column.of(results);
    if (Traffic.isSaturated(results)) {
      decisive = List.of(Column.GOODPUT);
    } else if (Traffic.isIn(results)) {
      decisive = List.of(Column.DROPPED, Column.LATENCY_P99);
    } else {
      decisive = List.of(all.contains(Column.DELIVERED) ? Column.DELIVERED : Column.PDR);
    }
    columns =
        Stream.concat(decisive.stream(), all.stream())
            .distinct()
            .filter(column -> !OMITTED.contains(column.metric()))
            .filter(column -> !column.equals(Column.AVAILABILITY) || wasDown())
            .map(column -> column.fittedTo(results))
            .toList();
  }

  /** The policies, and apart from them the oracle and the recorded link. What decides is first. */
  Map<String, Object> figures() {
    return table(
        columns,
        results.stream().filter(result -> !result.policy().isReference()).map(this::row).toList(),
        Stream.concat(
                results.stream().filter(result -> result.policy().isReference()).map(this::row),
                recorded.map(this::row).stream())
            .toList());
  }

  /** Each policy's differences from the first; empty if there is nothing to test. */
  Optional<Map<String, Object>> differences() {
    Optional<Results.Result> base = standings.baseOfDifferences();
    if (base.isEmpty() || results.size() < 2 || standings.verdict().isOneRun()) {
      return Optional.empty();
    }
    List<Column> compared =
        Stream.concat(decisive.stream(), Stream.of(Column.CHANNELS, Column.UPDATES))
            .map(column -> column.fittedTo(results))
            .toList();
    List<Map<String, Object>> rows =
        results.stream()
            .filter(result -> !result.isSameAs(base.get()))
            .map(result -> row(result.label(), "", compared, column -> difference(result, column)))
            .toList();
    return Optional.of(
        Map.of(
            "from", Text.printable(base.get().label()), "table", table(compared, rows, List.of())));
  }

  private boolean wasDown() {
    return Stream.concat(
            results.stream().map(Column.AVAILABILITY::mean),
            recorded.map(row -> row.figure(Column.AVAILABILITY)).stream())
        .flatMap(Optional::stream)
        .anyMatch(share -> share < 1);
  }

  private Map<String, Object> row(Results.Result result) {
    return row(
        result.label(),
        mark(result),
        columns,
        column -> cell(column, column.number(column.mean(result)), column.interval(result)));
  }

  private Map<String, Object> row(RecordedRow row) {
    return row(
        RecordedRow.LABEL,
        "",
        columns,
        column -> cell(column, column.number(row.figure(column)), ""));
  }

  private String mark(Results.Result result) {
    if (standings.verdict().isBest(result)) {
      return "best";
    }
    return result.policy().isReference() ? "limit" : standings.isOnFront(result) ? "front" : "";
  }

  private Map<String, Object> difference(Results.Result result, Column column) {
    Optional<Difference> found = standings.difference(result, column.metric());
    if (found.isEmpty()) {
      return cell(column, column.number(Optional.empty()), "");
    }
    double mean = found.get().estimate().mean();
    boolean isReal = found.get().isReal() && !standings.verdict().source().cannotTell();
    return cell(
        column,
        (mean > 0 ? "+" : "") + column.number(mean),
        column.interval(found.get().estimate()) + (isReal ? " real" : " unproven"));
  }

  private static Map<String, Object> table(
      List<Column> columns, List<Map<String, Object>> rows, List<Map<String, Object>> references) {
    return Map.of(
        "titles",
        columns.stream().map(HtmlTable::title).toList(),
        "groups",
        Stream.of(rows, references)
            .filter(group -> !group.isEmpty())
            .map(group -> Map.of("rows", group))
            .toList());
  }

  private static Map<String, Object> row(
      String label, String mark, List<Column> columns, Function<Column, Map<String, Object>> cell) {
    return Map.of(
        "label", Text.printable(label), "mark", mark, "cells", columns.stream().map(cell).toList());
  }

  private static Map<String, Object> cell(Column column, String value, String aside) {
    return Map.of("title", title(column), "value", value, "aside", aside.strip());
  }

  private static String title(Column column) {
    String title = (column.upperTitle() + " " + column.lowerTitle()).strip();
    return Character.toUpperCase(title.charAt(0)) + title.substring(1).replace(" %", "\u00a0%");
  }
}
