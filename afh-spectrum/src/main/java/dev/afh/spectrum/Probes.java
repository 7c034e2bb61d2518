package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * Chooses the excluded channels to try. It adds up the expected regret of each exclusion, and a
 * probe is due when that outweighs its price. The regret goes to a band if the band may have gone,
 * so that one channel tests it for all, and otherwise to the channel.
 */
final class Probes {
  /** What a failed probe loses, in packets, beside its updates. */
  private static final float LOSS_PRICE = 1.3f;

  /** A channel's own loss is recent for this many events, so each is tried again in the end. */
  private static final int RECENT = 20_000;

  /** An event that gets through on the channel counts as this many. */
  private static final int DELIVERY = RECENT / 16;

  /** The share by which chance may raise a channel's claim to be a band's probe. */
  private static final float JITTER = 0.2f;

  private final LossModel model;
  private final Parameters parameters;
  private final RandomGenerator random;
  private final float updateCost;
  private final Duration updateSpacing;
  private final float[] regret = new float[CHANNEL_COUNT];
  private final int[] recentLoss = new int[CHANNEL_COUNT];
  private long running;
  private float price;

  /** The share of recent probes that succeeded. Steady interference is thus probed seldom. */
  private float success;

  Probes(LossModel model, SpectrumSettings settings, Parameters parameters, LinkContext link) {
    this.model = model;
    this.parameters = parameters;
    random = link.random();
    success = parameters.firstSuccess();
    updateCost = (float) settings.updateCost();
    updateSpacing = link.minUpdateSpacing();
    setInterval(link.interval());
  }

  /** A failed probe stays in the map for as many events as the spacing of updates takes. */
  void setInterval(Duration interval) {
    float spacing = micros(updateSpacing) / micros(interval);
    price = LOSS_PRICE + updateCost + parameters.waitingPrice() * spacing;
  }

  /** A microcontroller converts no more than 32 bits without a library. */
  private static float micros(Duration duration) {
    return (float) Math.min(Durations.micros(duration), Integer.MAX_VALUE);
  }

  /** The channels under test. Each stays until it loses a packet or earns its place. */
  long running() {
    return running;
  }

  void onDelivery(int channel) {
    recentLoss[channel] = Math.max(recentLoss[channel] - DELIVERY, 0);
  }

  void onLoss(int channel) {
    if ((running >> channel & 1) != 0) {
      learn(parameters.leastSuccess());
    }
    running &= ~(1L << channel);
    recentLoss[channel] = RECENT;
    regret[channel] = 0;
    for (Band band : model.bands) {
      if (band.cover(channel) > 0.5f) {
        band.regret = 0;
      }
    }
  }

  /**
   * Adds regret, starts the probes that are due, and returns whether there were any.
   *
   * @param threshold the loss below which a channel belongs in the map
   * @param events those since the last call
   * @param size that of the map, whose channels have shared them
   */
  boolean advance(long excluded, float threshold, int events, int size) {
    for (long rest = running & ~excluded; rest != 0; rest &= rest - 1) {
      learn(1);
    }
    running &= excluded;
    float scale = (float) events / size / price;
    boolean isDue = false;
    for (long rest = excluded & ~running; rest != 0; rest &= rest - 1) {
      int channel = Long.numberOfTrailingZeros(rest);
      recentLoss[channel] = Math.max(recentLoss[channel] - events, 0);
      isDue |= addRegret(channel, threshold, scale);
    }
    if (isDue) {
      start(excluded);
    }
    return isDue;
  }

  private void learn(float outcome) {
    success += parameters.learning() * (outcome - success);
  }

  private boolean addRegret(int channel, float threshold, float scale) {
    // The expected improvement in each visit, if no band is there.
    float gain = Math.max(threshold - model.baseline.loss(channel), 0);
    float clear = model.uncovered(channel);
    boolean isDue = false;
    Band band = model.strongest(channel);
    if (band != null) {
      float cover = band.cover(channel);
      float gone = cover * (1 - band.presence());
      // Of the two ways for the channel to be clear of this band, one is that it has gone.
      float byLeaving = gone > 0 ? clear * gone / (1 - cover + gone) : 0;
      band.regret += scale * gain * byLeaving * success;
      clear -= byLeaving;
      isDue = band.regret > parameters.bandDue();
    }
    float hope = recentLoss[channel] > 0 ? 0 : parameters.gap();
    // Squared, since a probe that is likely to succeed is also cheaper.
    regret[channel] += scale * (gain * clear * clear + threshold * hope);
    return isDue || regret[channel] > parameters.channelDue();
  }

  /**
   * A band's earlier probes go on: where peers share a map, they may not have been sent, and the
   * probes of all peers must come to overlap.
   */
  private void start(long excluded) {
    for (Band band : model.bands) {
      if (band.regret > parameters.early() * parameters.bandDue()) {
        band.regret = 0;
        running |= probeOf(band, excluded & ~running);
      }
    }
    for (long rest = excluded; rest != 0; rest &= rest - 1) {
      int channel = Long.numberOfTrailingZeros(rest);
      if (regret[channel] > parameters.early() * parameters.channelDue()) {
        regret[channel] = 0;
        running |= 1L << channel;
      }
    }
  }

  /** The channel that is most surely in the band and lost to it alone, as a map. */
  private long probeOf(Band band, long candidates) {
    long best = 0;
    float bestClaim = 0;
    for (int channel = band.first(); channel <= band.last(); channel++) {
      if ((candidates >> channel & 1) != 0) {
        float claim = band.cover(channel) * band.loss(channel) / model.loss(channel);
        claim *= 1 + JITTER * random.nextFloat();
        if (claim > bestClaim) {
          bestClaim = claim;
          best = 1L << channel;
        }
      }
    }
    return best;
  }
}
