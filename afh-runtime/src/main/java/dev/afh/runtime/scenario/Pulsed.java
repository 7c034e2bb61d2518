package dev.afh.runtime.scenario;

import dev.afh.runtime.simulation.Luck;

/** Switches an interferer on, then off, over and over. */
record Pulsed(Interferer interferer, long onMicros, long offMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, Luck luck) {
    long cycleStart = timeMicros - timeMicros % (onMicros + offMicros);
    return timeMicros < cycleStart + onMicros
        ? interferer.at(timeMicros, luck).endingBy(cycleStart + onMicros)
        : new Emission(LossShape.NONE, cycleStart + onMicros + offMicros);
  }
}
