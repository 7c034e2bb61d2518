package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import java.util.Optional;

/**
 * Notices counts that add up over a file, as firmware often prints them. A total never falls from
 * one visit of a channel to the next, whether it is the link's or that channel's own.
 */
final class RunningTotals {
  /** A link may step up its packets in an event a few times, but not so far without a fall. */
  private static final int MIN_GROWTH = 20;

  /** A total falls where the firmware restarts. */
  private static final int RISES_PER_FALL = 10;

  private final Trend sent = new Trend();
  private final Trend lost = new Trend();

  private static final class Trend {
    private final int[] lastByChannel = new int[ChannelMap.CHANNEL_COUNT];
    private final int[] risesByChannel = new int[ChannelMap.CHANNEL_COUNT];
    private long rises;
    private long falls;
    private int least = Integer.MAX_VALUE;
    private int most;

    void add(int channel, int count) {
      int last = lastByChannel[channel];
      if (count < last) {
        falls++;
      } else if (count > last && risesByChannel[channel]++ > 0) {
        // A channel's first count is no rise.
        rises++;
        least = Math.min(least, last);
        most = Math.max(most, count);
      }
      lastByChannel[channel] = count;
    }

    boolean onlyGrows() {
      return rises >= MIN_GROWTH && most - least >= MIN_GROWTH && falls * RISES_PER_FALL <= rises;
    }
  }

  void add(int channel, int transmitted, int acknowledged) {
    sent.add(channel, transmitted);
    lost.add(channel, transmitted - acknowledged);
  }

  Optional<String> warning() {
    return sent.onlyGrows() || lost.onlyGrows()
        ? Optional.of(
            "its counts only ever grow, as running totals do; if they are, every figure is wrong, so give each event's own counts")
        : Optional.empty();
  }
}
