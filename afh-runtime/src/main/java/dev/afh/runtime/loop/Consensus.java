package dev.afh.runtime.loop;

import dev.afh.api.ChannelMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Makes one map of the wishes of several connections. */
final class Consensus {
  private Consensus() {}

  /**
   * The channels that all want. If those are fewer than the floor, the ones that most want are
   * added: on a tie the active ones first, then by lowest index.
   */
  static ChannelMap of(List<ChannelMap> wishes, LinkSettings settings, ChannelMap active) {
    if (wishes.isEmpty()) {
      return settings.allowedChannels();
    }
    ChannelMap common = ChannelMap.ALL;
    ChannelMap any = ChannelMap.NONE;
    for (ChannelMap wish : wishes) {
      common = common.intersection(wish);
      any = any.union(wish);
    }
    if (common.size() >= settings.minChannels()) {
      return common;
    }
    int[] votes = new int[ChannelMap.CHANNEL_COUNT];
    wishes.forEach(wish -> Arrays.stream(wish.channels()).forEach(channel -> votes[channel]++));
    return ChannelMap.of(
        Arrays.stream(any.channels())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(channel -> -votes[channel])
                    .thenComparing(channel -> !active.contains(channel)))
            .limit(settings.minChannels())
            .mapToInt(Integer::intValue)
            .toArray());
  }
}
