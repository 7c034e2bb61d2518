package dev.afh.baselines;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import java.util.Arrays;
import java.util.Comparator;

/** A channel is active if it is in the map, cooling while its cooldown runs, and otherwise idle. */
final class NordicRatingSelector implements ChannelSelector {
  private static final ChannelMap FLOOR_CANDIDATES = ChannelMap.range(0, 4);

  private final NordicRatingPolicy.Settings settings;
  private final LinkContext link;
  private final Channel[] channels = new Channel[ChannelMap.CHANNEL_COUNT];
  private ChannelMap map;
  private long reports;

  private static final class Channel {
    private double rating = 1;
    private double laggedRating = 1;
    private int cooldown;
    private int events;
    private int crcErrors;
    private int timeouts;
  }

  NordicRatingSelector(NordicRatingPolicy.Settings settings, LinkContext link) {
    this.settings = settings;
    this.link = link;
    map = link.allowedChannels();
    Arrays.setAll(channels, index -> new Channel());
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    Channel channel = channels[event.channel()];
    channel.events++;
    channel.crcErrors += event.crcErrors().orElse(0) > 0 ? 1 : 0;
    channel.timeouts += event.rxTimeout().orElse(false) ? 1 : 0;
    if (++reports % settings.evaluationEvents() == 0) {
      Arrays.stream(channels).forEach(each -> each.cooldown = Math.max(0, each.cooldown - 1));
      rate();
      keepFloor();
      retry();
      clearCounts(reports / settings.evaluationEvents());
    }
    return map;
  }

  private void rate() {
    for (int index : map.channels()) {
      Channel channel = channels[index];
      if (channel.events >= settings.minSamples()) {
        double faults =
            (settings.crcErrorWeight() * channel.crcErrors
                    + (1 - settings.crcErrorWeight()) * channel.timeouts)
                / channel.events;
        double rating =
            settings.historyWeight() * channel.laggedRating
                + (1 - settings.historyWeight()) * (1 - faults);
        channel.laggedRating = channel.rating;
        channel.rating = rating;
        channel.cooldown = rating < settings.threshold() ? settings.cooldown() : 0;
      }
      if (channel.rating < settings.threshold()) {
        map = map.without(index);
      }
    }
  }

  private void keepFloor() {
    Comparator<Integer> preference =
        Comparator.<Integer, Boolean>comparing(index -> !FLOOR_CANDIDATES.contains(index))
            .thenComparingDouble(index -> -channels[index].rating);
    map = Ranking.fill(map, link.floor(settings.minChannels()), link.allowedChannels(), preference);
    Arrays.stream(map.channels()).forEach(index -> channels[index].cooldown = 0);
  }

  private void retry() {
    int tries =
        map.size() >= settings.desiredChannels()
            ? 0
            : map.size() > 20 ? 1 : map.size() > 10 ? 2 : 3;
    ChannelMap idle =
        ChannelMap.of(
            Arrays.stream(link.allowedChannels().minus(map).channels())
                .filter(index -> channels[index].cooldown == 0)
                .toArray());
    for (; tries > 0 && idle.size() > 0; tries--) {
      int index = Ranking.draw(idle, link.random());
      idle = idle.without(index);
      map = map.with(index);
      channels[index].laggedRating = channels[index].rating;
    }
  }

  /**
   * After evaluations 5, 9, 13 and so on. Until then the counts add up, even across an exclusion.
   */
  private void clearCounts(long evaluation) {
    if (evaluation > 1 && evaluation % 4 == 1) {
      for (Channel channel : channels) {
        channel.events = 0;
        channel.crcErrors = 0;
        channel.timeouts = 0;
      }
    }
  }
}
