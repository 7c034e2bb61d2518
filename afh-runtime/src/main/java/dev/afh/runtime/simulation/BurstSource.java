package dev.afh.runtime.simulation;

import java.util.function.LongFunction;

/**
 * An interferer that sends bursts, as one receiver hears it.
 *
 * @param reachesCentral false if it disturbs only what the peripheral receives
 */
public record BurstSource(
    BurstTrain train, LongFunction<BurstSource.Power> powerAt, boolean reachesCentral) {

  /** How strong its bursts are from some time on. */
  public interface Power {
    /** What passes the receiver's filter on a channel, as a multiple of the link's own signal. */
    double on(int channel);

    /** When that changes. */
    long untilMicros();
  }
}
