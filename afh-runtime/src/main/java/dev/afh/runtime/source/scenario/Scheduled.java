package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/** Lets an interferer act between two times only. Its own clock starts at the first. */
record Scheduled(Interferer interferer, long fromMicros, long untilMicros) implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    if (timeMicros < fromMicros || timeMicros >= untilMicros) {
      return new Emission(LossShape.NONE, timeMicros < fromMicros ? fromMicros : NEVER);
    }
    Emission own =
        interferer.at(timeMicros - fromMicros, random).endingBy(untilMicros - fromMicros);
    return new Emission(own.shape(), own.untilMicros() + fromMicros);
  }
}
