package dev.afh.runtime.compare;

import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.RunPicture;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one run came to. */
public sealed interface RunOutcome {
  /** The policy went wrong. */
  record Failed(String reason) implements RunOutcome {}

  /**
   * It ran to its end.
   *
   * @param peripherals the metrics of each of the case's peripherals, in order
   */
  record Finished(
      Map<Metric, Double> metrics,
      Map<String, Long> counters,
      MapUsage usage,
      Optional<RunPicture> picture,
      List<Map<Metric, Double>> peripherals)
      implements RunOutcome {
    /** Of one link. */
    public Finished(
        Map<Metric, Double> metrics,
        Map<String, Long> counters,
        MapUsage usage,
        Optional<RunPicture> picture) {
      this(metrics, counters, usage, picture, List.of());
    }
  }
}
