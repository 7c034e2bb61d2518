package dev.afh.runtime.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;

/**
 * An interferer that sends bursts, as one receiver hears it.
 *
 * @param reachesCentral false if it disturbs only what the peripheral receives
 */
public record BurstSource(
    BurstTrain train, LongFunction<BurstSource.Power> powerAt, boolean reachesCentral) {
  /** How strong its bursts are, up to their next change. */
  public record Power(IntToDoubleFunction byChannel, long untilMicros) {
    /** What passes the receiver's filter on a channel, as a multiple of the link's own signal. */
    public double on(int channel) {
      return byChannel.applyAsDouble(channel);
    }
  }
}
