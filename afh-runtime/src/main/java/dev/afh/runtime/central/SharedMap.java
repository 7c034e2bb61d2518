package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.link.Floor;
import java.util.List;

/**
 * Makes one map of those that several connections want. A channel is left out if a peer that is
 * {@linkplain Standing heard} objects to it, or if no peer wants it.
 */
final class SharedMap {
  /** Divisible by most counts of channels, and small enough for sums in 32 bits. */
  private static final int WEIGHT = 55_440;

  private SharedMap() {}

  static ChannelMap of(List<Peer> peers, ChannelMap allowed, Floor floor, ChannelMap sent) {
    long wantedByAny = 0;
    long objected = 0;
    for (Peer peer : peers) {
      wantedByAny |= peer.wanted().bits();
      objected |= peer.objections();
    }
    long map = peers.isEmpty() ? allowed.bits() : wantedByAny & ~objected;
    return new ChannelMap(
        Long.bitCount(map) >= floor.channels()
            ? map
            : compromise(peers, map, allowed, floor, sent));
  }

  /**
   * Adds channels, the least harmful first, until the floor is reached and no peer has a larger
   * share of channels that it objects to than it would have without AFH.
   */
  private static long compromise(
      List<Peer> peers, long agreed, ChannelMap allowed, Floor floor, ChannelMap sent) {
    long[] objections = peers.stream().mapToLong(Peer::objections).toArray();
    long map = agreed;
    while (Long.bitCount(map) < floor.channels() || !isFair(objections, map, allowed)) {
      map |= 1L << leastHarmful(objections, map, allowed, sent);
    }
    return map;
  }

  private static boolean isFair(long[] objections, long map, ChannelMap allowed) {
    for (long objected : objections) {
      if (Long.bitCount(objected & map) * allowed.size()
          > Long.bitCount(objected) * Long.bitCount(map)) {
        return false;
      }
    }
    return true;
  }

  /**
   * An objection weighs more, the fewer its peer has and the more of them are overruled already. Of
   * equal channels, one in the map last sent spares an update.
   */
  private static int leastHarmful(
      long[] objections, long map, ChannelMap allowed, ChannelMap sent) {
    int[] harm = new int[ChannelMap.CHANNEL_COUNT];
    for (long objected : objections) {
      int weight =
          WEIGHT * (2 * Long.bitCount(objected & map) + 1) / Math.max(1, Long.bitCount(objected));
      for (long rest = objected & ~map; rest != 0; rest &= rest - 1) {
        harm[Long.numberOfTrailingZeros(rest)] += weight;
      }
    }
    int best = 0;
    int leastRank = Integer.MAX_VALUE;
    for (long rest = allowed.bits() & ~map; rest != 0; rest &= rest - 1) {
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
