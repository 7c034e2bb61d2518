package dev.afh.runtime.metrics;

/** The real loss of each channel, which only a simulation knows and only the oracle may use. */
public interface TrueLoss {
  /** The probability that a packet is lost. Time must not go back between calls. */
  double loss(int channel, long timeMicros);

  /** A time before which no channel's loss changes from what it is at the given one. */
  default long steadyUntilMicros(long timeMicros) {
    return timeMicros;
  }
}
