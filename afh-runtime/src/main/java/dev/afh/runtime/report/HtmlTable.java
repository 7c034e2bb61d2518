package dev.afh.runtime.report;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Difference;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A page's tables for one source, as the template {@code table.html} takes them. */
final class HtmlTable {
  /** These are left to the charts and the CSV. */
  private static final Set<Metric> OMITTED =
      Set.of(Metric.TOTAL_OVERHEAD, Metric.LONGEST_OUTAGE_MS, Metric.LATENCY_MS_MEDIAN);

  /** With peripherals there is no room for all in one table. These are left to theirs. */
  private static final Set<Metric> OF_PERIPHERALS =
      Set.of(Metric.SKIPPED_SHARE, Metric.OVERRULED_SHARE, Metric.PERIPHERAL_RADIO_UA);

  /** And these, which tell of the one map, to that of the policies. */
  private static final Set<Metric> OF_MAP =
      Set.of(Metric.MEDIAN_CHANNELS, Metric.UPDATES_PER_MINUTE);

  /** A longer table of peripherals starts folded. */
  private static final int MAX_OPEN_ROWS = 24;

  private static final String WORST = "Worst peripheral";

  private final Standings standings;
  private final List<Results.Result> results;
  private final List<Column> decisive;
  private final List<Column> columns;
  private final List<Column> peripheralColumns;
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
    List<Column> shown =
        Stream.concat(decisive.stream(), all.stream())
            .distinct()
            .filter(column -> !OMITTED.contains(column.metric()))
            .filter(column -> !column.equals(Column.AVAILABILITY) || wasDown())
            .map(column -> column.fittedTo(results))
            .toList();
    columns =
        results.stream().anyMatch(Results.Result::hasPeripherals)
            ? without(shown, OF_PERIPHERALS)
            : shown;
    peripheralColumns = without(shown, OF_MAP);
  }

  private static List<Column> without(List<Column> columns, Set<Metric> metrics) {
    return columns.stream().filter(column -> !metrics.contains(column.metric())).toList();
  }

  /** The policies, and apart from them the oracle and the recorded link. What decides is first. */
  Map<String, Object> figures() {
    List<String> titles = new ArrayList<>(titles(columns));
    if (results.stream().anyMatch(Results.Result::hasPeripherals)) {
      titles.add(WORST);
    }
    return table(
        "Policy",
        titles,
        results.stream().filter(result -> !result.policy().isReference()).map(this::row).toList(),
        Stream.concat(
                results.stream().filter(result -> result.policy().isReference()).map(this::row),
                recorded.map(this::row).stream())
            .toList());
  }

  /** A table of the peripherals under each policy that there is room for, the worst first. */
  List<Map<String, Object>> peripherals() {
    Verdict verdict = standings.verdict();
    int count = verdict.source().peripherals().size();
    if (count == 0) {
      return List.of();
    }
    Map<String, Results.Result> byLabel = new LinkedHashMap<>();
    Streams.concat(
            verdict.subject().stream(),
            verdict.subject().flatMap(verdict::baselineOf).stream(),
            results.stream())
        .forEach(result -> byLabel.putIfAbsent(result.label(), result));
    List<Map<String, Object>> tables = new ArrayList<>();
    for (Results.Result result :
        Iterables.limit(byLabel.values(), Illustration.MAX_PERIPHERAL_ROWS / count)) {
      List<String> names = result.worstFirst();
      List<Map<String, Object>> rows =
          names.stream()
              .map(
                  name ->
                      row(
                          name,
                          name.equals(names.get(0)) ? "worst" : "",
                          cells(result.of(name), peripheralColumns)))
              .toList();
      tables.add(
          Map.of(
              "label", Text.printable(result.label()),
              "isOpen", tables.isEmpty() && count <= MAX_OPEN_ROWS,
              "table", table("Peripheral", titles(peripheralColumns), rows, List.of())));
    }
    return tables;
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
            .map(
                result ->
                    row(
                        result.label(),
                        "",
                        Lists.transform(compared, column -> difference(result, column))))
            .toList();
    return Optional.of(
        Map.of(
            "from",
            Text.printable(base.get().label()),
            "table",
            table("Policy", titles(compared), rows, List.of())));
  }

  private boolean wasDown() {
    return Stream.concat(
            results.stream().map(Column.AVAILABILITY::mean),
            recorded.map(row -> row.figure(Column.AVAILABILITY)).stream())
        .flatMap(Optional::stream)
        .anyMatch(share -> share < 1);
  }

  private Map<String, Object> row(Results.Result result) {
    List<Map<String, Object>> cells = new ArrayList<>(cells(result, columns));
    result.worstPeripheral().ifPresent(name -> cells.add(worst(name, result.of(name))));
    return row(result.label(), mark(result), cells);
  }

  private static List<Map<String, Object>> cells(Results.Result result, List<Column> columns) {
    return Lists.transform(
        columns,
        column -> cell(column, column.number(column.mean(result)), column.interval(result)));
  }

  private static Map<String, Object> worst(String name, Results.Result own) {
    String delivered =
        Column.DELIVERED.mean(own).map(share -> Column.DELIVERED.number(share) + "%").orElse("");
    return Map.of(
        "title", WORST, "value", Text.printable(name), "aside", delivered, "isName", true);
  }

  private Map<String, Object> row(RecordedRow row) {
    return row(
        RecordedRow.LABEL,
        "",
        Lists.transform(columns, column -> cell(column, column.number(row.figure(column)), "")));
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
      String subject,
      List<String> titles,
      List<Map<String, Object>> rows,
      List<Map<String, Object>> references) {
    return Map.of(
        "subject",
        subject,
        "titles",
        titles,
        "groups",
        Stream.of(rows, references)
            .filter(group -> !group.isEmpty())
            .map(group -> Map.of("rows", group))
            .toList());
  }

  private static Map<String, Object> row(
      String label, String mark, List<Map<String, Object>> cells) {
    return Map.of("label", Text.printable(label), "mark", mark, "cells", cells);
  }

  private static Map<String, Object> cell(Column column, String value, String aside) {
    return Map.of("title", title(column), "value", value, "aside", aside.strip(), "isName", false);
  }

  private static List<String> titles(List<Column> columns) {
    return Lists.transform(columns, HtmlTable::title);
  }

  private static String title(Column column) {
    String title = (column.upperTitle() + " " + column.lowerTitle()).strip();
    return Character.toUpperCase(title.charAt(0)) + title.substring(1).replace(" %", "\u00a0%");
  }
}
