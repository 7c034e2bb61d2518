package dev.afh.runtime.result;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import java.util.List;
import java.util.Optional;

/** Ranks by the latency that 99% of the delivered packets keep within. */
record TailLatency(double negligible) implements Criterion {
  private static final double NEGLIGIBLE_SHARE = 0.05;

  static TailLatency of(List<Results.Result> results) {
    double lowest =
        results.stream()
            .flatMap(result -> result.estimate(Metric.LATENCY_MS_P99).stream())
            .mapToDouble(Estimate::mean)
            .min()
            .orElse(0);
    return new TailLatency(NEGLIGIBLE_SHARE * lowest);
  }

  @Override
  public Optional<Estimate> score(Results.Result result) {
    return result.estimate(Metric.LATENCY_MS_P99).map(latency -> latency.subtractedFrom(0));
  }

  @Override
  public String describe(Results.Result result) {
    return DeliveredData.of(List.of(result)).describe(result)
        + Text.format(", with 99%% of that within %.1f ms", result.mean(Metric.LATENCY_MS_P99));
  }

  @Override
  public String describeGap(double gap) {
    return gap < 0.05 ? "under 0.1 ms" : Text.format("%.1f ms", gap);
  }
}
