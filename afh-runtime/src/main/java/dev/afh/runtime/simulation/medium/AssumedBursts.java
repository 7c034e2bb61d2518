package dev.afh.runtime.simulation.medium;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.settings.LossScaling;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;

/**
 * Turns a bare loss into the fate of packets of any length. It assumes bursts of one length, which
 * start at random and destroy what they touch, at the rate that gives the measured packets that
 * loss.
 */
final class AssumedBursts {
  private final long burstMicros;
  private final int addressMicros;
  private final double measuredExposureMicros;
  private final RandomStream random;

  private double loss;
  private double meanSpacingMicros = Double.POSITIVE_INFINITY;
  private RandomStream eventRandom;
  private int draws;

  /** The first burst that starts after the last time from which one was looked for. */
  private double nextStartMicros;

  AssumedBursts(PacketSettings settings, RandomStream random) {
    LossScaling scaling = settings.scaling();
    burstMicros = Durations.micros(scaling.assumedBurst());
    addressMicros = settings.phy().addressMicros();
    measuredExposureMicros = exposureMicros(scaling.phy(), scaling.payloadBytes(), burstMicros);
    this.random = random;
    eventRandom = random;
  }

  /** The loss of an exchange of the link's own packets, where the measured ones have this loss. */
  static double scale(double measuredLoss, PacketSettings settings) {
    LossScaling scaling = settings.scaling();
    long burstMicros = Durations.micros(scaling.assumedBurst());
    double ratio =
        exposureMicros(settings.phy(), settings.payloadBytes(), burstMicros)
            / exposureMicros(scaling.phy(), scaling.payloadBytes(), burstMicros);
    return 1 - StrictMath.pow(1 - measuredLoss, ratio);
  }

  void openEvent(int channel, long anchorMicros, double newLoss) {
    if (newLoss != loss) {
      loss = newLoss;
      meanSpacingMicros = measuredExposureMicros / -StrictMath.log1p(-Math.min(1, loss));
    }
    eventRandom = random.split(anchorMicros * ChannelMap.CHANNEL_COUNT + channel);
    draws = 0;
    nextStartMicros = loss > 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  Arrival arrival(long startMicros, int lengthMicros) {
    // A burst that started before this is over. The wait for the next does not depend on the past.
    double earliestMicros = (double) (startMicros - burstMicros);
    if (nextStartMicros < earliestMicros) {
      nextStartMicros =
          earliestMicros - meanSpacingMicros * StrictMath.log(1 - eventRandom.uniform(draws++));
    }
    if (nextStartMicros >= startMicros + lengthMicros) {
      return Arrival.INTACT;
    }
    return nextStartMicros < startMicros + addressMicros ? Arrival.MISSED : Arrival.CORRUPT;
  }

  /** The time in which a burst must not start, if a packet and its empty answer are to survive. */
  private static double exposureMicros(Phy phy, int payloadBytes, long burstMicros) {
    return (double) burstMicros
        + phy.packetMicros(payloadBytes)
        + Math.min(burstMicros, Phy.INTER_FRAME_SPACE_MICROS)
        + phy.packetMicros(0);
  }
}
