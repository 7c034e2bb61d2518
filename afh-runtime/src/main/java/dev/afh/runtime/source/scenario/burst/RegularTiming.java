package dev.afh.runtime.source.scenario.burst;

import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.BurstTrain;

/**
 * Bursts of one length at a steady rate, as from a device that the mains drives. Its clock is not
 * the link's: each run has its own phase, and a rate that is 0.05 to 0.1% off, so that the bursts
 * slide past the connection events and do not always hit the same part of them.
 */
public record RegularTiming(double duty, long burstMicros) implements BurstTiming {
  private static final double LEAST_CLOCK_ERROR = 0.0005;

  @Override
  public BurstTrain train(RandomStream random) {
    double clockError =
        Math.copySign(LEAST_CLOCK_ERROR * (1 + random.uniform(0)), random.uniform(1) - 0.5);
    double periodMicros = burstMicros / duty * (1 + clockError);
    double phaseMicros = random.uniform(2) * periodMicros;
    return (fromMicros, untilMicros) -> {
      // Counted from the start of a period, so that rounding leaves a gap at exactly 0.
      double start = (fromMicros + phaseMicros) % periodMicros;
      double end = start + (untilMicros - fromMicros);
      return onAirBefore(end, periodMicros) - onAirBefore(start, periodMicros);
    };
  }

  private double onAirBefore(double micros, double periodMicros) {
    double periods = Math.floor(micros / periodMicros);
    return periods * duty * periodMicros
        + Math.min(micros - periods * periodMicros, duty * periodMicros);
  }
}
