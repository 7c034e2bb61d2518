package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

/** An interferer's shape, averaged over all that it may be. */
final class Profile {
  private static final int MIDDLE = CHANNEL_COUNT / 2;

  /** The profile around the middle channel, before any evidence. */
  private static final Profile UNINFORMED = new Profile();

  static {
    new ShapeFit().fit(new Evidence(), MIDDLE, UNINFORMED);
  }

  private final CompactArray losses = new CompactArray(CHANNEL_COUNT);
  private final CompactArray cover = new CompactArray(CHANNEL_COUNT);

  /** The expected loss on the channel. */
  double loss(int channel) {
    return losses.get(channel);
  }

  /** The probability that the channel is within the band. */
  double cover(int channel) {
    return cover.get(channel);
  }

  void set(int channel, double loss, double covered) {
    losses.set(channel, loss);
    cover.set(channel, covered);
  }

  /** Takes the profile that one loss suggests. Most suspects are cleared without needing a fit. */
  void guessAround(int anchor) {
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
      int source = MIDDLE + Math.min(Math.abs(channel - anchor), MIDDLE);
      set(channel, UNINFORMED.loss(source), UNINFORMED.cover(source));
    }
  }
}
