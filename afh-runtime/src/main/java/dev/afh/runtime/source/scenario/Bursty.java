package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/**
 * Switches an interferer on once in each cycle, at a random time, for 0.5 to 1.5 times its mean.
 */
record Bursty(Interferer interferer, long meanOnMicros, long meanOffMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    long cycleMicros = meanOnMicros + meanOffMicros;
    long cycle = timeMicros / cycleMicros;
    // Negative, to stay clear of the streams that the interferer itself splits off.
    RandomStream burst = random.split(-1 - cycle);
    long length =
        meanOnMicros
            + (long) ((burst.uniform(0) - 0.5) * Math.min(meanOnMicros, 2 * meanOffMicros));
    long start = cycle * cycleMicros + (long) (burst.uniform(1) * (cycleMicros - length));
    if (timeMicros >= start && timeMicros < start + length) {
      return interferer.at(timeMicros, random).endingBy(start + length);
    }
    return new Emission(LossShape.NONE, timeMicros < start ? start : (cycle + 1) * cycleMicros);
  }
}
