package org.example.afh;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.api.Require;
import java.time.Duration;

/** Rests a channel for a while after each loss. */
public final class CooldownPolicy implements AfhPolicy<CooldownPolicy.Settings> {

  /** In YAML and flags, {@code restTime} is {@code rest_time}. */
  public record Settings(@Description("how long a channel rests after a loss") Duration restTime) {
    public Settings {
      Require.between("rest_time", restTime, Duration.ofSeconds(1), Duration.ofHours(1));
    }
  }

  @Override
  public String id() {
    return "cooldown";
  }

  @Override
  public String description() {
    return "Rests a channel after each loss";
  }

  @Override
  public Settings defaults() {
    return new Settings(Duration.ofSeconds(30));
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return new Selector(settings, link);
  }

  /** One for each connection, so all state belongs here. */
  private static final class Selector implements ChannelSelector {
    private final LinkContext link;
    private final long restMicros;
    private final long[] restsUntilMicros = new long[ChannelMap.CHANNEL_COUNT];
    private ChannelMap map;

    Selector(Settings settings, LinkContext link) {
      this.link = link;
      restMicros = Durations.micros(settings.restTime());
      map = link.allowedChannels();
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      if (event.lost() > 0 && map.size() > link.minChannels()) {
        map = map.without(event.channel());
        restsUntilMicros[event.channel()] = event.timeMicros() + restMicros;
      }
      for (int channel : link.allowedChannels().minus(map).channels()) {
        if (event.timeMicros() >= restsUntilMicros[channel]) {
          map = map.with(channel);
        }
      }
      return map;
    }
  }
}
