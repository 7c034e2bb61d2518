package dev.afh.baselines;

import dev.afh.api.ChannelMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;

/** Picks channels in an order of preference. */
final class Ranking {
  private Ranking() {}

  /**
   * Adds the first candidates to the map until it has the size, or none is left. Ties go to the
   * lowest index.
   */
  static ChannelMap fill(
      ChannelMap map, int size, ChannelMap candidates, Comparator<Integer> preference) {
    if (map.size() >= size) {
      return map;
    }
    return map.union(
        ChannelMap.of(
            Arrays.stream(candidates.minus(map).channels())
                .boxed()
                .sorted(preference)
                .limit(size - map.size())
                .mapToInt(Integer::intValue)
                .toArray()));
  }

  /** One of the channels, uniformly. */
  static int draw(ChannelMap channels, RandomGenerator random) {
    return channels.channels()[random.nextInt(channels.size())];
  }
}
