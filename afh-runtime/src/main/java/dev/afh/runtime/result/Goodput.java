package dev.afh.runtime.result;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import java.util.List;
import java.util.Optional;

/** Ranks links whose queue is always full. Their latency is only the time to empty it. */
record Goodput(double negligible) implements Criterion {
  private static final double NEGLIGIBLE_SHARE = 0.005;

  /** The figures are shown to this. */
  private static final double LEAST_KBPS = 0.01;

  static Goodput of(List<Results.Result> results) {
    double highest =
        results.stream().mapToDouble(result -> result.mean(Metric.GOODPUT_KBPS)).max().orElse(0);
    return new Goodput(Math.max(LEAST_KBPS, NEGLIGIBLE_SHARE * highest));
  }

  @Override
  public Optional<Estimate> score(Results.Result result) {
    return result.estimate(Metric.GOODPUT_KBPS);
  }

  @Override
  public String describe(Results.Result result) {
    return "delivers " + kbps(result.mean(Metric.GOODPUT_KBPS));
  }

  @Override
  public String describeGap(double gap) {
    return gap < LEAST_KBPS / 2 ? "under 0.01 kb/s" : kbps(gap);
  }

  private static String kbps(double value) {
    return value >= 10 ? Text.format("%,.0f kb/s", value) : Text.format("%.2f kb/s", value);
  }
}
