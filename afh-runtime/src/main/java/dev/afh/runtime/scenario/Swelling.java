package dev.afh.runtime.scenario;

import dev.afh.runtime.simulation.Luck;

/**
 * Fades an interferer in and out, as sin² over each period, like an access point that one walks
 * past.
 */
record Swelling(Interferer interferer, long periodMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, Luck luck) {
    Phase phase = Phase.at(timeMicros, periodMicros);
    double sine = StrictMath.sin(Math.PI * phase.fraction());
    Emission full = interferer.at(timeMicros, luck).endingBy(phase.untilMicros());
    return new Emission(channel -> sine * sine * full.shape().loss(channel), full.untilMicros());
  }
}
