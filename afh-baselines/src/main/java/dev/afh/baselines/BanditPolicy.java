package dev.afh.baselines;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.api.Range;
import dev.afh.api.Require;
import java.time.Duration;
import java.util.Comparator;

/**
 * A multi-armed bandit after MABO-TSCH (Gomes, Watteyne and Krishnamachari, 2018), with the reward
 * and the exploration schedule of the first author's simulator.
 *
 * <p>The original picks a channel for each 802.15.4 slot, which a BLE peer cannot follow, so the
 * rest is an adaptation. Once a period, the map becomes the best channels by reward: 23 of 37, for
 * its 10 of 16. One other channel joins them as often as makes 1 in N packets explore. Nothing is
 * dropped in the first 200 events.
 */
public final class BanditPolicy implements AfhPolicy<BanditPolicy.Settings> {

  /** The choices of the adaptation. */
  public record Settings(
      @Description("the best channels that are kept; the link's floor holds if higher")
          @Range(min = "5", max = "36")
          int channels,
      @Description("time between choices") @Range(min = "100ms", max = "30s", logarithmic = true)
          Duration period) {
    /** Checks the ranges. */
    public Settings {
      Require.between("channels", channels, ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
      Require.between("period", period, Duration.ZERO, Duration.ofDays(1));
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public BanditPolicy() {}

  @Override
  public String id() {
    return "mabo-bandit";
  }

  @Override
  public String description() {
    return "A bandit after MABO-TSCH: keeps the channels of best reward, and now and then tries another";
  }

  @Override
  public Settings defaults() {
    return new Settings(23, Duration.ofSeconds(1));
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return new Selector(settings, link);
  }

  private static final class Selector implements ChannelSelector {
    /** Rewards start at 0, so they say little until each channel has had some five tries. */
    private static final int WARM_UP_EVENTS = 200;

    private final Settings settings;
    private final LinkContext link;
    private final int[] rewards = new int[ChannelMap.CHANNEL_COUNT];
    private ChannelMap best = ChannelMap.NONE;
    private ChannelMap map;
    private long events;
    private long dueMicros;

    Selector(Settings settings, LinkContext link) {
      this.settings = settings;
      this.link = link;
      map = link.allowedChannels();
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      for (int packet = 0; packet < event.transmitted(); packet++) {
        // The order of the losses is unknown. At the end, they would outweigh a long event.
        boolean isLoss = (packet + 1L) * event.lost() % event.transmitted() < event.lost();
        // R := floor(0.8 R + 0.2 x), with x = 100 for a success.
        rewards[event.channel()] = (4 * rewards[event.channel()] + (isLoss ? 0 : 100)) / 5;
      }
      if (++events >= WARM_UP_EVENTS && event.timeMicros() >= dueMicros) {
        dueMicros = event.timeMicros() + Durations.micros(settings.period());
        choose();
      }
      return map;
    }

    private void choose() {
      // A tie leaves the map as it is.
      best =
          Ranking.fill(
              ChannelMap.NONE,
              link.floor(settings.channels()),
              link.allowedChannels(),
              Comparator.<Integer>comparingInt(channel -> -rewards[channel])
                  .thenComparing(channel -> !best.contains(channel)));
      // N starts at 20, rises by 1 every 100 slots, and starts again on reaching 1000.
      int oneIn = 20 + (int) (events / 100 % 980);
      ChannelMap others = link.allowedChannels().minus(best);
      map =
          others.size() > 0 && link.random().nextInt(oneIn) <= best.size()
              ? best.with(Ranking.draw(others, link.random()))
              : best;
    }
  }
}
