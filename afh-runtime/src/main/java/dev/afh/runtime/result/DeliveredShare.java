package dev.afh.runtime.result;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import java.util.List;
import java.util.Optional;

/** Ranks by the share of packets delivered, once drops are paid for. */
record DeliveredShare(Metric metric) implements Criterion {
  /** Journals of release 0.1.0 have the PDR alone. */
  static DeliveredShare of(List<Results.Result> results) {
    boolean paysForDrops =
        results.stream().anyMatch(result -> result.estimate(Metric.DELIVERED_SHARE).isPresent());
    return new DeliveredShare(paysForDrops ? Metric.DELIVERED_SHARE : Metric.PDR);
  }

  @Override
  public Optional<Estimate> score(Results.Result result) {
    return result.estimate(metric);
  }

  /** One packet in a thousand. */
  @Override
  public double negligible() {
    return 0.001;
  }

  @Override
  public String describe(Results.Result result) {
    return Text.format("delivers %.2f%%", 100 * result.mean(metric));
  }

  @Override
  public String describeGap(double gap) {
    return points(gap);
  }

  static String points(double gap) {
    return gap < 0.00005 ? "under 0.01 points" : Text.format("%.2f points", 100 * gap);
  }
}
