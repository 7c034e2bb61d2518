package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/**
 * Gives a fast periodic interferer a clock of its own, which starts late and drifts by amounts that
 * the seed decides. On the link's clock, every event would meet the same point of its cycle.
 */
record FreeRunning(Interferer interferer, long maxDelayMicros) implements Interferer {
  /**
   * The accuracy that Bluetooth asks of an active clock. Less would stay locked for a whole run.
   */
  private static final double MIN_DRIFT = 50e-6;

  /** The accuracy that Bluetooth asks of a sleep clock. */
  private static final double MAX_DRIFT = 500e-6;

  /** Clear of the streams that the interferer itself splits off. */
  private static final long CLOCK_STREAM = Long.MIN_VALUE;

  @Override
  public Emission at(long timeMicros, RandomStream random) {
    RandomStream clock = random.split(CLOCK_STREAM);
    long startMicros = (long) (clock.uniform(0) * maxDelayMicros);
    if (timeMicros < startMicros) {
      return new Emission(LossShape.NONE, startMicros);
    }
    double drift = MIN_DRIFT + clock.uniform(1) * (MAX_DRIFT - MIN_DRIFT);
    double rate = clock.uniform(2) < 0.5 ? 1 - drift : 1 + drift;
    Emission own = interferer.at((long) ((timeMicros - startMicros) * rate), random);
    long untilMicros = (long) (startMicros + Math.ceil(own.untilMicros() / rate));
    return new Emission(own.shape(), Math.max(untilMicros, timeMicros + 1));
  }
}
