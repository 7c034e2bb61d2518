package dev.afh.runtime.source.scenario;

import dev.afh.runtime.central.RandomStream;

/** A source of loss that is constant between its changes. It has no state: time and seed decide. */
@FunctionalInterface
public interface Interferer {
  /** The time of a change that never comes. */
  long NEVER = Long.MAX_VALUE;

  /**
   * What it does at a time. {@code random} is this interferer's own, and the same throughout a run.
   */
  Emission at(long timeMicros, RandomStream random);

  /** One that never changes. */
  static Interferer steady(LossShape shape) {
    return (timeMicros, random) -> new Emission(shape, NEVER);
  }

  /** The loss that an interferer causes from now until its next change. */
  record Emission(LossShape shape, long untilMicros) {
    Emission endingBy(long micros) {
      return new Emission(shape, Math.min(untilMicros, micros));
    }
  }
}
