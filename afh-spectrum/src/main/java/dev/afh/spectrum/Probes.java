package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import java.util.random.RandomGenerator;

/**
 * Chooses the excluded channels to test. Doubt is what an exclusion has probably cost for nothing,
 * and a probe is due when that outweighs the probe's price. An interferer gathers doubt that it is
 * still there; a channel, that it was ever within the band.
 */
final class Probes {
  /** The doubt, in prices of a probe, at which a band is tested. */
  private static final double BAND_DUE = 1.5;

  /** The same for one channel, which is less likely to lose a packet. */
  private static final double CHANNEL_DUE = 1;

  /** With one probe going out anyway, another joins it at this share of its due doubt. */
  private static final double EARLY = 0.4;

  /** No channel is ever beyond doubt, so each is tried again in the end. */
  private static final double LEAST_DOUBT = 0.01;

  /** A band is tested on as many channels as add up to this loss: a weak one needs more. */
  private static final double EXPOSURE = 0.4;

  private static final int MAX_CHANNELS_PER_BAND = 3;

  /** The events from wanting a map to its instant. */
  private static final int UPDATE_DELAY = 7;

  /** What a failed probe is charged for each event until an update can end it. */
  private static final double PRICE_OF_WAITING = 0.08;

  /** The share by which chance may raise a channel's claim to be the probe. */
  private static final double JITTER = 0.2;

  private final Explanation explanation;
  private final RandomGenerator random;
  private final double price;
  private final float[] doubts = new float[CHANNEL_COUNT];
  private ChannelMap running = ChannelMap.NONE;

  Probes(Explanation explanation, double updateCost, LinkContext link) {
    this.explanation = explanation;
    random = link.random();
    double spacing =
        (double) Durations.micros(link.minUpdateSpacing()) / Durations.micros(link.interval());
    price = 1 + updateCost + PRICE_OF_WAITING * Math.max(UPDATE_DELAY, spacing);
  }

  /** The channels under test. Each stays until its band loses a packet or it earns its place. */
  ChannelMap running() {
    return running;
  }

  /** A loss on a probe ends it, and the other probes of its band. */
  void onLoss(int channel) {
    doubts[channel] = 0;
    if (!running.contains(channel)) {
      return;
    }
    running = running.without(channel);
    Interferer culprit = explanation.culprit(channel);
    for (int other : running.channels()) {
      if (culprit != null && culprit.covers(other)) {
        running = running.without(other);
      }
    }
  }

  /**
   * Adds doubt for the excluded channels, each of which would have been worth {@code worth} packets
   * if clean, and returns whether a probe is due.
   */
  boolean addDoubt(ChannelMap excluded, double worth) {
    running = running.intersection(excluded);
    double share = worth / price;
    boolean isDue = false;
    for (long rest = excluded.bits() & ~running.bits(); rest != 0; rest &= rest - 1) {
      int channel = Long.numberOfTrailingZeros(rest);
      double clean = explanation.cleanByItself(channel);
      Interferer culprit = explanation.culprit(channel);
      if (culprit != null) {
        culprit.addDoubt(share * clean * culprit.cover(channel) * (1 - culprit.presence()));
        isDue |= culprit.doubt() > BAND_DUE;
        clean *= 1 - culprit.cover(channel);
      }
      doubts[channel] += (float) (share * (clean + LEAST_DOUBT));
      isDue |= doubts[channel] > CHANNEL_DUE;
    }
    return isDue;
  }

  /**
   * Starts the probes that are due, or nearly so. A band's earlier probes go on: where peers share
   * a map, they may not have been sent, and the probes of all peers must come to overlap.
   */
  void start(ChannelMap excluded) {
    for (Interferer interferer : explanation.interferers()) {
      if (interferer.doubt() > EARLY * BAND_DUE) {
        interferer.clearDoubt();
        startBand(interferer, excluded);
      }
    }
    for (int channel : excluded.channels()) {
      if (doubts[channel] > EARLY * CHANNEL_DUE) {
        doubts[channel] = 0;
        running = running.with(channel);
      }
    }
  }

  private void startBand(Interferer interferer, ChannelMap excluded) {
    double exposure = 0;
    for (int count = 0; count < MAX_CHANNELS_PER_BAND && exposure < EXPOSURE; count++) {
      int channel = mostTelling(interferer, excluded.minus(running));
      if (channel < 0) {
        return;
      }
      running = running.with(channel);
      exposure += interferer.lossIfPresent(channel);
    }
  }

  /**
   * The channel that the interferer strikes hardest among those that it is to blame for, or -1.
   * Chance breaks near ties, so that successive probes see different parts of the band.
   */
  private int mostTelling(Interferer interferer, ChannelMap candidates) {
    int best = -1;
    double bestScore = 0;
    for (int channel : candidates.channels()) {
      if (interferer.equals(explanation.culprit(channel))) {
        double score = interferer.lossIfPresent(channel) * (1 + JITTER * random.nextDouble());
        if (score > bestScore) {
          best = channel;
          bestScore = score;
        }
      }
    }
    return best;
  }
}
