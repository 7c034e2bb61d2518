package dev.afh.runtime.experiment;

import dev.afh.runtime.loop.MapUsage;
import dev.afh.runtime.loop.Metric;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an experiment came to. Each source and policy has a result, has failed or was left out.
 *
 * @param failures where the policy threw, or returned no map
 */
public record Results(Plan plan, List<Result> results, List<Absence> failures) {

  /**
   * One policy on one source.
   *
   * @param counters the policy's own
   * @param usage summed over the runs
   * @param picture of the first run, where a report is to be made
   */
  public record Result(
      SourceInfo source,
      ContenderInfo contender,
      int runs,
      Map<Metric, Estimate> metrics,
      Map<String, Estimate> counters,
      MapUsage usage,
      Optional<RunPicture> picture) {

    /** Summed over the runs. */
    public long events() {
      return usage.events();
    }

    /** The mean of a metric; 0 where the source does not have it. */
    public double mean(Metric metric) {
      Estimate estimate = metrics.get(metric);
      return estimate == null ? 0 : estimate.mean();
    }
  }

  /** A policy without a result on a source, and why. */
  public record Absence(SourceInfo source, ContenderInfo contender, String reason) {}

  public List<Result> on(SourceInfo source) {
    return results.stream().filter(result -> result.source.name().equals(source.name())).toList();
  }
}
