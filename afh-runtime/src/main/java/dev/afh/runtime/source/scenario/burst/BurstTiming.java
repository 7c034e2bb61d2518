package dev.afh.runtime.source.scenario.burst;

import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.BurstTrain;

/** The statistics of an interferer's bursts. */
public interface BurstTiming {
  /** The share of all time that it is on air. */
  double duty();

  /** The bursts of one run. */
  BurstTrain train(RandomStream random);
}
