package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/**
 * Fades an interferer in and out, as sin² over each period, like an access point that one walks
 * past.
 */
record Fading(Interferer interferer, long periodMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    Phase phase = Phase.at(timeMicros, periodMicros);
    double sine = StrictMath.sin(Math.PI * phase.fraction());
    Emission full = interferer.at(timeMicros, random).endingBy(phase.untilMicros());
    return new Emission(channel -> sine * sine * full.shape().loss(channel), full.untilMicros());
  }
}
