package dev.afh.runtime.report;

import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Traffic;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A metric in a table, and which ones a table has. */
record Column(Metric metric, int decimals) {
  static final Column PDR = new Column(Metric.PDR);
  static final Column CHANNELS = new Column(Metric.MEDIAN_CHANNELS);
  static final Column UPDATES = new Column(Metric.UPDATES_PER_MINUTE);

  static final Column FIRST_TRY = new Column(Metric.FIRST_TRY_PDR);
  static final Column DELIVERED = new Column(Metric.DELIVERED_SHARE);
  static final Column DROPS = new Column(Metric.LINK_DROPS);
  static final Column AVAILABILITY = new Column(Metric.AVAILABILITY);

  static final Column GOODPUT = new Column(Metric.GOODPUT_KBPS);
  static final Column LATENCY_P99 = new Column(Metric.LATENCY_MS_P99);
  static final Column DROPPED = new Column(Metric.DROPPED_SHARE);
  static final Column CURRENT = new Column(Metric.PERIPHERAL_RADIO_UA);

  static final Column SKIPPED = new Column(Metric.SKIPPED_SHARE);
  static final Column OVERRULED = new Column(Metric.OVERRULED_SHARE);

  private static final Set<Metric> WIDE_RANGING =
      Set.of(Metric.GOODPUT_KBPS, Metric.LATENCY_MS_MEDIAN, Metric.PERIPHERAL_RADIO_UA);

  /** With data on the link, what became of that takes the place of the finer packet counts. */
  private static final List<Column> WITH_TRAFFIC =
      List.of(
          GOODPUT,
          new Column(Metric.LATENCY_MS_MEDIAN),
          LATENCY_P99,
          DROPPED,
          CURRENT,
          PDR,
          CHANNELS,
          UPDATES,
          DROPS);

  private static final List<Column> ALL =
      List.of(
          PDR,
          FIRST_TRY,
          CHANNELS,
          UPDATES,
          new Column(Metric.TOTAL_OVERHEAD),
          new Column(Metric.LONGEST_OUTAGE_MS),
          DROPS,
          AVAILABILITY,
          DELIVERED,
          CURRENT);

  Column(Metric metric) {
    this(metric, metric.format().decimals());
  }

  String upperTitle() {
    return metric.format().upperTitle();
  }

  String lowerTitle() {
    return metric.format().lowerTitle();
  }

  private boolean hasInterval() {
    return metric.format().hasInterval();
  }

  /** The columns of a table. One that would only repeat the PDR is left out. */
  static List<Column> of(List<Results.Result> results) {
    if (results.stream().anyMatch(Results.Result::hasPeripherals)) {
      return ofPeripherals(results);
    } else if (Traffic.isIn(results)) {
      return WITH_TRAFFIC;
    }
    return ALL.stream()
        .filter(
            column ->
                results.isEmpty()
                    ? !column.refinesPdr() && !column.equals(CURRENT)
                    : results.stream().anyMatch(column::adds))
        .toList();
  }

  /**
   * Those on data, skipped events, overruled ones and drops are there only if some link had any.
   */
  private static List<Column> ofPeripherals(List<Results.Result> results) {
    List<Column> columns = new ArrayList<>(List.of(DELIVERED));
    if (results.stream().anyMatch(DROPPED::adds)) {
      columns.addAll(List.of(GOODPUT, LATENCY_P99, DROPPED));
    }
    Stream.of(SKIPPED, OVERRULED, DROPS)
        .filter(column -> results.stream().anyMatch(result -> result.exceeds(column.metric, 0)))
        .forEach(columns::add);
    columns.addAll(List.of(CURRENT, CHANNELS, UPDATES));
    return columns;
  }

  /** The results, and each of their peripherals as one. */
  static List<Results.Result> withPeripherals(List<Results.Result> results) {
    return results.stream()
        .flatMap(
            result ->
                Stream.concat(
                    Stream.of(result), result.peripherals().keySet().stream().map(result::of)))
        .toList();
  }

  /**
   * With no more decimals than give its smallest figure three digits, as a goodput or a current may
   * be anything from 1 to thousands. An interval keeps one, or it would often read as none.
   */
  Column fittedTo(List<Results.Result> results) {
    if (!WIDE_RANGING.contains(metric)) {
      return this;
    }
    double smallest =
        withPeripherals(results).stream()
            .flatMap(result -> mean(result).stream())
            .filter(mean -> mean > 0)
            .min(Double::compare)
            .orElse(1.0);
    int fitted = Math.max(hasInterval() ? 1 : 0, Math.min(decimals, Words.decimals(smallest)));
    return new Column(metric, fitted);
  }

  /** Whether a result has this figure, and it says more than the PDR does. */
  boolean adds(Results.Result result) {
    Optional<Double> mean = mean(result);
    return mean.isPresent() && !(refinesPdr() && mean.equals(PDR.mean(result)));
  }

  private boolean refinesPdr() {
    return metric == Metric.FIRST_TRY_PDR || metric == Metric.DELIVERED_SHARE;
  }

  Optional<Double> mean(Results.Result result) {
    return result.estimate(metric).map(Estimate::mean);
  }

  /** A dash stands for a figure that is missing. */
  String number(Optional<Double> value) {
    return value.map(this::number).orElse("-");
  }

  String number(double value) {
    return BigDecimal.valueOf(value * metric.format().scale())
        .setScale(decimals, RoundingMode.HALF_UP)
        .toPlainString();
  }

  String interval(Results.Result result) {
    return result.estimate(metric).map(this::interval).orElse("");
  }

  String interval(Estimate estimate) {
    return hasInterval() && estimate.ci95().isPresent()
        ? " ±" + number(estimate.ci95().getAsDouble())
        : "";
  }
}
