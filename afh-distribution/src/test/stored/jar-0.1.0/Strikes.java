import dev.afh.api.*;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** A policy as release 0.1.0 had users write one. strikes.jar is this, built against that API. */
public class Strikes implements AfhPolicy<Strikes.Settings> {
  public record Settings(
      @Description("losses after which a channel rests") int strikes,
      @Description("how long it rests") Duration restTime) {
    public Settings {
      Require.between("strikes", strikes, 1, 10);
    }
  }

  public String id() {
    return "strikes";
  }

  public String description() {
    return "Rests a channel after a few losses";
  }

  public Settings defaults() {
    return new Settings(3, Duration.ofSeconds(10));
  }

  public Map<String, Settings> presets() {
    return Map.of("strict", new Settings(1, Duration.ofSeconds(20)));
  }

  public Set<Measurement> requiredMeasurements() {
    return Set.of(Measurement.CRC_ERRORS);
  }

  public ChannelSelector start(Settings settings, LinkContext link) {
    return new ChannelSelector() {
      private final int[] strikes = new int[ChannelMap.CHANNEL_COUNT];
      private final long[] restsUntilMicros = new long[ChannelMap.CHANNEL_COUNT];
      private ChannelMap map = link.allowedChannels();
      private long rests;

      public ChannelMap onEvent(ConnectionEvent event) {
        int used = event.channel();
        strikes[used] = event.lost() > 0 ? strikes[used] + link.random().nextInt(2) : 0;
        if (strikes[used] >= settings.strikes() && map.size() > link.floor(8)) {
          strikes[used] = 0;
          rests++;
          map = map.without(used);
          restsUntilMicros[used] = event.timeMicros() + Durations.micros(settings.restTime());
        }
        for (int channel : link.allowedChannels().minus(map).channels()) {
          if (event.timeMicros() >= restsUntilMicros[channel]) {
            map = map.with(channel);
          }
        }
        return map;
      }

      public Map<String, Long> counters() {
        return Map.of("rests", rests);
      }
    };
  }
}
