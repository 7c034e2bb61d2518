package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

import java.util.Arrays;

/**
 * Loss that a channel has by itself. It takes up what bands explain badly, such as more scattered
 * carriers than there is room for interferers. Each channel is clean, or lightly or heavily hit.
 */
final class LoneChannels {
  private static final double LIGHT_LOSS = 0.1;
  private static final double HEAVY_LOSS = 0.6;

  /** The probability of either state at the start. */
  private static final float AT_FIRST = 0.01f;

  /** The probability that either state begins, in each packet on the channel. */
  private static final double ONSET = 1e-5;

  /** The events that a state is expected to last. */
  private static final double STAY = 20_000;

  private final float[] light = new float[CHANNEL_COUNT];
  private final float[] heavy = new float[CHANNEL_COUNT];

  LoneChannels() {
    Arrays.fill(light, AT_FIRST);
    Arrays.fill(heavy, AT_FIRST);
  }

  double loss(int channel) {
    return light[channel] * LIGHT_LOSS + heavy[channel] * HEAVY_LOSS;
  }

  /** The probability that the channel has no loss of its own. */
  double clean(int channel) {
    return Math.max(0, 1.0 - light[channel] - heavy[channel]);
  }

  void elapse(double events) {
    float stays = (float) (1 / (1 + events / STAY));
    float begins = (float) ONSET * (1 - stays);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
      light[channel] = light[channel] * stays + begins;
      heavy[channel] = heavy[channel] * stays + begins;
    }
  }

  /**
   * Gives up the channels of a band that has just been confirmed. Its first losses were blamed on
   * them too, which would keep them out after it has gone.
   */
  void cedeTo(Interferer interferer) {
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
      float outside = (float) (1 - interferer.cover(channel));
      light[channel] *= outside;
      heavy[channel] *= outside;
    }
  }

  void onDelivery(int channel) {
    weigh(channel, 1, -1);
  }

  /** Takes a loss that everything else would have caused with the probability {@code otherLoss}. */
  void onLoss(int channel, double otherLoss) {
    weigh(channel, otherLoss, 1 - otherLoss);
  }

  /** Applies a likelihood that is linear in the state's loss. */
  private void weigh(int channel, double constant, double slope) {
    double ifLight = light[channel] * (constant + slope * LIGHT_LOSS);
    double ifHeavy = heavy[channel] * (constant + slope * HEAVY_LOSS);
    double scale = (1 - 2 * ONSET) / (clean(channel) * constant + ifLight + ifHeavy);
    light[channel] = (float) (ifLight * scale + ONSET);
    heavy[channel] = (float) (ifHeavy * scale + ONSET);
  }
}
