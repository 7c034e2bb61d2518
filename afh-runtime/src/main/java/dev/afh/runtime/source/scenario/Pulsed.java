package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/** Switches an interferer on, then off, over and over. */
record Pulsed(Interferer interferer, long onMicros, long offMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    long cycleStart = timeMicros - timeMicros % (onMicros + offMicros);
    return timeMicros < cycleStart + onMicros
        ? interferer.at(timeMicros, random).endingBy(cycleStart + onMicros)
        : new Emission(LossShape.NONE, cycleStart + onMicros + offMicros);
  }
}
