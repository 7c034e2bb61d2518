package dev.afh.runtime.simulation;

import dev.afh.link.SimulatedLink;
import dev.afh.runtime.metrics.Score;

/** One of the ways to simulate a link. The same settings, air and seed give the same events. */
public interface LinkModel extends SimulatedLink {
  /** Adds what only the model knows of the run, as no event shows it. */
  void addTotalsTo(Score score);
}
