package dev.afh.runtime.result;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import java.util.List;
import java.util.Optional;

/** Ranks by the share of the offered data that arrived, and those that are level by its latency. */
record DeliveredData(double negligible) implements Criterion {
  /** Of the packets that arrive, since a flooded link drops nearly all that it is offered. */
  private static final double NEGLIGIBLE_SHARE = 0.001;

  static DeliveredData of(List<Results.Result> results) {
    double leastDropped =
        results.stream()
            .flatMap(result -> result.estimate(Metric.DROPPED_SHARE).stream())
            .mapToDouble(Estimate::mean)
            .min()
            .orElse(0);
    return new DeliveredData(NEGLIGIBLE_SHARE * (1 - leastDropped));
  }

  @Override
  public Optional<Estimate> score(Results.Result result) {
    return result.estimate(Metric.DROPPED_SHARE).map(dropped -> dropped.subtractedFrom(1));
  }

  @Override
  public String describe(Results.Result result) {
    return Text.format(
        "delivers %.2f%% of the data", 100 * (1 - result.mean(Metric.DROPPED_SHARE)));
  }

  @Override
  public String describeGap(double gap) {
    return DeliveredShare.points(gap);
  }

  @Override
  public Optional<Criterion> tieBreak(List<Results.Result> level) {
    return Optional.of(TailLatency.of(level));
  }
}
