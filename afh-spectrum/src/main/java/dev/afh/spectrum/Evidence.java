package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

/**
 * What the packets since an interferer's first loss say about its shape. For each channel and
 * level, it holds how much likelier they are if the interferer has that level there than if it
 * spares the channel.
 */
final class Evidence {
  /** The losses that an interferer can cause on a channel, heaviest first. */
  private static final double[] LEVEL_LOSS = {0.8, 0.42, 0.18, 0.07, 0.025};

  static final int LEVELS = LEVEL_LOSS.length;

  /** Each packet pulls a ratio this far back to 1, so that a band can spread to a clean channel. */
  private static final double RECOVERY = 0.001;

  /** The highest ratio, so that a band can also withdraw from a channel. */
  private static final double CEILING = 1000;

  private final CompactArray ratios = new CompactArray(CHANNEL_COUNT * LEVELS);

  Evidence() {
    clear();
  }

  static double loss(int level) {
    return LEVEL_LOSS[level];
  }

  static boolean isChannel(int position) {
    return position >= 0 && position < CHANNEL_COUNT;
  }

  double ratio(int channel, int level) {
    return ratios.get(channel * LEVELS + level);
  }

  void clear() {
    ratios.fill(1);
  }

  void addDelivery(int channel) {
    for (int level = 0; level < LEVELS; level++) {
      double ratio = ratio(channel, level) * (1 - LEVEL_LOSS[level]);
      ratios.set(channel * LEVELS + level, ratio + RECOVERY * (1 - ratio));
    }
  }

  /** Adds a loss that everything else would have caused with the probability {@code otherLoss}. */
  void addLoss(int channel, double otherLoss) {
    double oddsAgainstOthers = (1 - otherLoss) / otherLoss;
    double highest = CEILING;
    for (int level = 0; level < LEVELS; level++) {
      highest = Math.max(highest, ratioAfterLoss(channel, level, oddsAgainstOthers));
    }
    double scale = CEILING / highest;
    for (int level = 0; level < LEVELS; level++) {
      ratios.set(
          channel * LEVELS + level, scale * ratioAfterLoss(channel, level, oddsAgainstOthers));
    }
  }

  private double ratioAfterLoss(int channel, int level, double oddsAgainstOthers) {
    return ratio(channel, level) * (1 + LEVEL_LOSS[level] * oddsAgainstOthers);
  }
}
