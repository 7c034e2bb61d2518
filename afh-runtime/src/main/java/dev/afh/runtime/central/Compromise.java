package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.link.Floor;

/**
 * Weighs the objections of links that leave one another no room. It adds channels, the least
 * harmful first, until the map has reached the floor and is fair: no link whose wishes are proven
 * meets the channels that it objects to more often than it would without AFH.
 */
final class Compromise {
  /** Large enough to divide by a count of channels, and small enough for sums in 32 bits. */
  private static final int WEIGHT = 55_440;

  private final ChannelMap allowed;
  private final Floor floor;
  private final long[] objections;
  private final boolean[] isProven;
  private int links;

  Compromise(ChannelMap allowed, Floor floor, int maxLinks) {
    this.allowed = allowed;
    this.floor = floor;
    objections = new long[maxLinks];
    isProven = new boolean[maxLinks];
  }

  void add(long objected, boolean areProven) {
    objections[links] = objected;
    isProven[links++] = areProven;
  }

  /** It ends at the allowed channels if not before, as those are fair to all. */
  ChannelMap widen(ChannelMap agreed, ChannelMap sent) {
    ChannelMap map = agreed;
    while (map.size() < floor.channels() || !isFair(map)) {
      map = map.with(leastHarmful(map, sent));
    }
    return map;
  }

  /**
   * Compares the odds of an event on a channel that is objected to. They must be better by a factor
   * of up to 1.75 in a small map, as a few channels may be a link's very worst.
   */
  private boolean isFair(ChannelMap map) {
    int all = allowed.size();
    int size = map.size();
    for (int link = 0; link < links; link++) {
      int objected = Long.bitCount(objections[link]);
      int overruled = Long.bitCount(objections[link] & map.bits());
      if (isProven[link]
          && overruled * (all - objected) * (7 * all - 3 * size)
              > objected * (size - overruled) * 4 * all) {
        return false;
      }
    }
    return true;
  }

  /**
   * An objection weighs more, the fewer its link has and the more of them are overruled already. Of
   * equal channels, one in the map last sent spares an update.
   */
  private int leastHarmful(ChannelMap map, ChannelMap sent) {
    int[] harm = new int[ChannelMap.CHANNEL_COUNT];
    for (long objected : objections) {
      int overruled = Long.bitCount(objected & map.bits());
      int weight = WEIGHT * (2 * overruled + 1) / Math.max(1, Long.bitCount(objected));
      for (long rest = objected & ~map.bits(); rest != 0; rest &= rest - 1) {
        harm[Long.numberOfTrailingZeros(rest)] += weight;
      }
    }
    int best = 0;
    int leastRank = Integer.MAX_VALUE;
    for (long rest = allowed.bits() & ~map.bits(); rest != 0; rest &= rest - 1) {
      int channel = Long.numberOfTrailingZeros(rest);
      int rank = 2 * harm[channel] + (sent.contains(channel) ? 0 : 1);
      if (rank < leastRank) {
        leastRank = rank;
        best = channel;
      }
    }
    return best;
  }
}
