package dev.afh.runtime.simulation;

/**
 * When one transmitter is on air. Seed and time alone decide that, so times may be asked for in any
 * order, though rising ones are quickest.
 */
@FunctionalInterface
public interface BurstTrain {
  /** For how long it is on air between two times. */
  double onAirMicros(double fromMicros, double untilMicros);
}
