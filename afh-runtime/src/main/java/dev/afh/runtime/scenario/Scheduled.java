package dev.afh.runtime.scenario;

import dev.afh.runtime.simulation.Luck;

/** Lets an interferer act between two times only. Its own clock starts at the first. */
record Scheduled(Interferer interferer, long fromMicros, long untilMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, Luck luck) {
    if (timeMicros < fromMicros || timeMicros >= untilMicros) {
      return new Emission(LossShape.NONE, timeMicros < fromMicros ? fromMicros : NEVER);
    }
    Emission own = interferer.at(timeMicros - fromMicros, luck).endingBy(untilMicros - fromMicros);
    return new Emission(own.shape(), own.untilMicros() + fromMicros);
  }
}
