package dev.afh.runtime.source.replay.fit;

import com.google.common.primitives.Ints;
import dev.afh.api.ChannelMap;
import java.util.Arrays;

/** The first tries on each channel, and how many of them were lost. */
public final class TryCounts {
  private static final int MIN_BUSIEST = 24;

  private final int[] tries = new int[ChannelMap.CHANNEL_COUNT];
  private final int[] losses = new int[ChannelMap.CHANNEL_COUNT];

  TryCounts() {}

  public int tries(int channel) {
    return tries[channel];
  }

  public int losses(int channel) {
    return losses[channel];
  }

  public int tries() {
    return Arrays.stream(tries).sum();
  }

  /** The channels with under a quarter of the busiest one's tries, where that is beyond chance. */
  public ChannelMap avoided() {
    int busiest = Ints.max(tries);
    long bits = 0;
    for (int channel = 0; busiest >= MIN_BUSIEST && channel < tries.length; channel++) {
      bits |= 4 * tries[channel] < busiest ? 1L << channel : 0;
    }
    return new ChannelMap(bits);
  }

  public int losses() {
    return Arrays.stream(losses).sum();
  }

  void add(int channel, int moreTries, int moreLosses) {
    tries[channel] += moreTries;
    losses[channel] += moreLosses;
  }

  void add(TryCounts other) {
    for (int channel = 0; channel < tries.length; channel++) {
      add(channel, other.tries[channel], other.losses[channel]);
    }
  }
}
