package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;
import java.util.function.DoubleFunction;

/** Moves a band from one centre to another in a given time, and back, over and over. */
record Drifting(
    DoubleFunction<LossShape> bandAround, double fromMhz, double toMhz, long oneWayMicros)
    implements Interferer {
  @Override
  public Emission at(long timeMicros, RandomStream random) {
    Phase phase = Phase.at(timeMicros, oneWayMicros);
    double way = timeMicros / oneWayMicros % 2 == 0 ? phase.fraction() : 1 - phase.fraction();
    return new Emission(bandAround.apply(fromMhz + way * (toMhz - fromMhz)), phase.untilMicros());
  }
}
