package dev.afh.runtime.simulation;

import dev.afh.link.Reception;

/** One channel at one time. */
public interface ChannelState {
  /** The probability that a packet is lost. */
  double loss();

  /** What the central measures when its packet is acknowledged. */
  default Reception delivered() {
    return Reception.UNKNOWN;
  }

  /** What it measures when the packet is lost; {@code draw}, from 0 to 1, picks how. */
  default Reception lost(double draw) {
    return Reception.UNKNOWN;
  }

  /** Whether {@link #loss()} rests on no nearby sample of a recording. */
  default boolean isGuess() {
    return false;
  }
}
