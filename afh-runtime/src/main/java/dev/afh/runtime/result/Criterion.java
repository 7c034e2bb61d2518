package dev.afh.runtime.result;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The metric that a {@link Verdict} ranks policies by, and the words for it.
 *
 * @param negligible the largest difference in score that is not worth acting on
 */
public record Criterion(Metric metric, double negligible) {
  /** One packet in a thousand. */
  private static final double NEGLIGIBLE_OF_PACKETS = 0.001;

  private static final double NEGLIGIBLE_OF_GOODPUT = 0.005;
  private static final double NEGLIGIBLE_OF_LATENCY = 0.05;

  /** Goodput is shown to this. */
  private static final double LEAST_KBPS = 0.01;

  /** The criterion that suits the results of one source. */
  static Criterion of(List<Results.Result> results) {
    if (Traffic.isSaturated(results)) {
      // Where the queue is always full, latency is only the time to empty it.
      double highest = means(results, Metric.GOODPUT_KBPS).max().orElse(0);
      return new Criterion(
          Metric.GOODPUT_KBPS, Math.max(LEAST_KBPS, NEGLIGIBLE_OF_GOODPUT * highest));
    } else if (Traffic.isIn(results)) {
      // The margin is of the packets that arrive, since a flooded link drops nearly all that it is
      // offered.
      double arriving = 1 - means(results, Metric.DROPPED_SHARE).min().orElse(0);
      return new Criterion(Metric.DROPPED_SHARE, NEGLIGIBLE_OF_PACKETS * arriving);
    }
    // Journals of release 0.1.0 have the PDR alone, which does not pay for drops.
    boolean paysForDrops = means(results, Metric.DELIVERED_SHARE).findAny().isPresent();
    return new Criterion(paysForDrops ? Metric.DELIVERED_SHARE : Metric.PDR, NEGLIGIBLE_OF_PACKETS);
  }

  /** Among results that deliver as much of their data, latency decides before channels do. */
  Optional<Criterion> tieBreak(List<Results.Result> level) {
    if (metric != Metric.DROPPED_SHARE) {
      return Optional.empty();
    }
    double lowest = means(level, Metric.LATENCY_MS_P99).min().orElse(0);
    return Optional.of(new Criterion(Metric.LATENCY_MS_P99, NEGLIGIBLE_OF_LATENCY * lowest));
  }

  /** Higher is better. Empty for a result that cannot be judged. */
  Optional<Estimate> score(Results.Result result) {
    return switch (metric) {
      case DROPPED_SHARE -> result.estimate(metric).map(dropped -> dropped.subtractedFrom(1));
      case LATENCY_MS_P99 -> result.estimate(metric).map(latency -> latency.subtractedFrom(0));
      default -> result.estimate(metric);
    };
  }

  /** What follows a policy's name, such as "delivers 99.25%". */
  public String describe(Results.Result result) {
    double mean = result.mean(metric);
    return switch (metric) {
      case GOODPUT_KBPS -> "delivers " + kbps(mean);
      case DROPPED_SHARE -> describeData(result);
      case LATENCY_MS_P99 ->
          describeData(result) + Text.format(", with 99%% of that within %.1f ms", mean);
      default -> Text.format("delivers %.2f%%", 100 * mean);
    };
  }

  /** A positive difference in score, such as "0.35 points". */
  public String describeGap(double gap) {
    return switch (metric) {
      case GOODPUT_KBPS -> gap < LEAST_KBPS / 2 ? "under 0.01 kb/s" : kbps(gap);
      case LATENCY_MS_P99 -> gap < 0.05 ? "under 0.1 ms" : Text.format("%.1f ms", gap);
      default -> gap < 0.00005 ? "under 0.01 points" : Text.format("%.2f points", 100 * gap);
    };
  }

  private static String describeData(Results.Result result) {
    return Text.format(
        "delivers %.2f%% of the data", 100 * (1 - result.mean(Metric.DROPPED_SHARE)));
  }

  private static String kbps(double value) {
    return value >= 10 ? Text.format("%,.0f kb/s", value) : Text.format("%.2f kb/s", value);
  }

  private static DoubleStream means(List<Results.Result> results, Metric metric) {
    return results.stream()
        .flatMap(result -> result.estimate(metric).stream())
        .mapToDouble(Estimate::mean);
  }
}
