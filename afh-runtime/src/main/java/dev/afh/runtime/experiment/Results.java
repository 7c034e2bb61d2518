package dev.afh.runtime.experiment;

import dev.afh.runtime.loop.Metric;
import java.util.List;
import java.util.Map;

/**
 * What an experiment came to. Each source and policy is in one of the three lists, in the order
 * given.
 *
 * @param failures where the policy threw, or returned no map
 * @param leftOut where the source lacks a measurement that the policy needs
 */
public record Results(
    List<SourceInfo> sources,
    List<Contender> contenders,
    int seeds,
    long firstSeed,
    List<Result> results,
    List<Absence> failures,
    List<Absence> leftOut) {

  /**
   * One policy on one source.
   *
   * @param events summed over the runs
   * @param counters the policy's own
   */
  public record Result(
      SourceInfo source,
      Contender contender,
      int runs,
      long events,
      Map<Metric, Estimate> metrics,
      Map<String, Estimate> counters) {

    /** The mean of a metric; 0 where the source does not have it. */
    public double mean(Metric metric) {
      Estimate estimate = metrics.get(metric);
      return estimate == null ? 0 : estimate.mean();
    }
  }

  /** A policy without a result on a source, and why. */
  public record Absence(SourceInfo source, Contender contender, String reason) {}
}
