package dev.afh.runtime.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.collect.Sets;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.afh.io.Text;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.Results;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row for each source and policy, with two columns for each metric: its mean and its ci95. */
public final class CsvReporter implements Reporter {

  /**
   * The metrics of the first release. Later ones follow all of its columns, which must not move.
   */
  private static final Set<Metric> EARLY = EnumSet.range(Metric.PDR, Metric.GUESSED_SHARE);

  /** These, and the worst peripheral, are there only with peripherals. */
  private static final Set<Metric> SHARED =
      EnumSet.of(Metric.SKIPPED_SHARE, Metric.OVERRULED_SHARE);

  private static final Set<Metric> LATER = Sets.complementOf(Sets.union(EARLY, SHARED));

  @Override
  public void write(Results results, Writer out) throws IOException {
    List<String> counters =
        results.results().stream()
            .flatMap(result -> result.counters().keySet().stream())
            .distinct()
            .sorted()
            .toList();
    List<String> header =
        new ArrayList<>(List.of("source", "policy", "label", "settings", "kind", "runs", "events"));
    Stream.concat(
            EARLY.stream().map(Metric::key),
            counters.stream().map(name -> "counter_" + Text.printable(name)))
        .forEach(name -> header.addAll(List.of(name, name + "_ci95")));
    header.addAll(List.of("recorded_pdr", "link", "recorded_first_try_pdr"));
    LATER.forEach(metric -> header.addAll(titles(metric)));
    if (results.hasPeripherals()) {
      SHARED.forEach(metric -> header.addAll(titles(metric)));
      header.add("worst_peripheral");
    }
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(header);
    for (Results.Result result : results.results()) {
      List<String> row = new ArrayList<>();
      Stream.of(
              result.source().name(),
              result.policy().id(),
              result.label(),
              Setting.assignments(result.policy().settings()),
              SettingNames.of(result.source().kind()))
          .forEach(text -> row.add(asText(text)));
      row.addAll(List.of(Integer.toString(result.runs()), Long.toString(result.events())));
      EARLY.forEach(metric -> row.addAll(cells(result.metrics().get(metric))));
      counters.forEach(name -> row.addAll(cells(result.counters().get(name))));
      row.add(recorded(result, Metric.PDR));
      row.add(Setting.assignments(result.policy().link()));
      row.add(recorded(result, Metric.FIRST_TRY_PDR));
      LATER.forEach(metric -> row.addAll(cells(result.metrics().get(metric))));
      if (results.hasPeripherals()) {
        SHARED.forEach(metric -> row.addAll(cells(result.metrics().get(metric))));
        row.add(asText(result.worstPeripheral().orElse("")));
      }
      csv.writeRecord(row);
    }
    csv.flush();
  }

  /** A file of its own, with one row for each source, policy and peripheral. */
  static void writePeripherals(Results results, Writer out) throws IOException {
    List<String> header =
        new ArrayList<>(List.of("source", "policy", "label", "peripheral", "kind", "runs"));
    Stream.of(Metric.values()).forEach(metric -> header.addAll(titles(metric)));
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(header);
    for (Results.Result result : results.results()) {
      result
          .peripherals()
          .forEach(
              (name, metrics) -> {
                List<String> row = new ArrayList<>();
                Stream.of(
                        result.source().name(),
                        result.policy().id(),
                        result.label(),
                        name,
                        SettingNames.of(result.source().kind()))
                    .forEach(text -> row.add(asText(text)));
                row.add(Integer.toString(result.runs()));
                Stream.of(Metric.values())
                    .forEach(metric -> row.addAll(cells(metrics.get(metric))));
                csv.writeRecord(row);
              });
    }
    csv.flush();
  }

  private static List<String> titles(Metric metric) {
    return List.of(metric.key(), metric.key() + "_ci95");
  }

  private static String recorded(Results.Result result, Metric metric) {
    return Optional.ofNullable(result.source().recorded().get(metric))
        .map(CsvReporter::number)
        .orElse("");
  }

  private static List<String> cells(@Nullable Estimate estimate) {
    if (estimate == null) {
      return List.of("", "");
    }
    return List.of(
        number(estimate.mean()),
        estimate.ci95().isPresent() ? number(estimate.ci95().getAsDouble()) : "");
  }

  /** The digits that JSON has, without an exponent. */
  private static String number(double value) {
    return new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros().toPlainString();
  }

  private static String asText(String text) {
    return Text.forSpreadsheet(text);
  }
}
