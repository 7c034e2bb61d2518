package dev.afh.runtime.experiment;

import com.google.common.math.Stats;
import java.util.OptionalDouble;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A mean over seeds.
 *
 * @param ci95 the half-width of its 95% t interval; empty for one run
 */
public record Estimate(double mean, OptionalDouble ci95) {

  public static Estimate of(double... values) {
    Stats stats = Stats.of(values);
    if (values.length == 1) {
      return new Estimate(stats.mean(), OptionalDouble.empty());
    }
    double t = TDistribution.of(values.length - 1.0).inverseCumulativeProbability(0.975);
    return new Estimate(
        stats.mean(),
        OptionalDouble.of(t * stats.sampleStandardDeviation() / Math.sqrt(values.length)));
  }
}
