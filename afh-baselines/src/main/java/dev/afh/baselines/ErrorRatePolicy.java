package dev.afh.baselines;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.api.PdrWindow;
import dev.afh.api.Range;
import dev.afh.api.Require;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;

/**
 * MathWorks' packet error rate classifier ({@code helperBluetoothChannelClassification}, 2021 to
 * 2024).
 *
 * <p>Departures: an outcome is whether a packet was acknowledged, not whether one was received. The
 * original leaves its period to the caller; one second is ours.
 */
public final class ErrorRatePolicy implements AfhPolicy<ErrorRatePolicy.Settings> {

  /** The original's constants, and the period. */
  public record Settings(
      @Description("outcomes kept for each channel")
          @Range(min = "4", max = "100", logarithmic = true)
          int window,
      @Description("outcomes that a channel needs to be judged")
          @Range(min = "1", max = "20", logarithmic = true)
          int minSamples,
      @Description("a channel is dropped above this share of failures")
          @Range(min = "0.05", max = "0.8")
          double threshold,
      @Description("time between classifications")
          @Range(min = "100ms", max = "30s", logarithmic = true)
          Duration period,
      @Description("the policy's own floor; the link's holds if higher")
          @Range(min = "2", max = "20")
          int minChannels) {
    /** Checks the ranges. */
    public Settings {
      Require.between("window", window, 1, PdrWindow.MAX_SIZE);
      Require.between("min_samples", minSamples, 1, window);
      Require.between("threshold", threshold, 0, 1);
      Require.between("period", period, Duration.ZERO, Duration.ofDays(1));
      Require.between(
          "min_channels", minChannels, ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public ErrorRatePolicy() {}

  @Override
  public String id() {
    return "mathworks-per";
  }

  @Override
  public String description() {
    return "MathWorks' error-rate classifier: drops channels that lose over 40%, until too few are left";
  }

  @Override
  public Settings defaults() {
    return new Settings(20, 4, 0.4, Duration.ofSeconds(1), 2);
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return new Selector(settings, link);
  }

  private static final class Selector implements ChannelSelector {
    private final Settings settings;
    private final LinkContext link;
    private final PdrWindow[] windows = new PdrWindow[ChannelMap.CHANNEL_COUNT];
    private final int[] outcomes = new int[ChannelMap.CHANNEL_COUNT];
    private ChannelMap map;
    private long dueMicros;
    private long resets;

    Selector(Settings settings, LinkContext link) {
      this.settings = settings;
      this.link = link;
      map = link.allowedChannels();
      Arrays.setAll(windows, channel -> new PdrWindow(settings.window()));
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      windows[event.channel()].add(event);
      outcomes[event.channel()] =
          Math.min(settings.window(), outcomes[event.channel()] + event.transmitted());
      if (event.timeMicros() >= dueMicros) {
        dueMicros = event.timeMicros() + Durations.micros(settings.period());
        classify();
      }
      return map;
    }

    @Override
    public Map<String, Long> counters() {
      return Map.of("resets", resets);
    }

    private void classify() {
      for (int channel : map.channels()) {
        if (outcomes[channel] >= settings.minSamples()
            && (double) windows[channel].losses() / outcomes[channel] > settings.threshold()) {
          map = map.without(channel);
        }
      }
      if (map.size() < link.floor(settings.minChannels())) {
        for (int channel : link.allowedChannels().minus(map).channels()) {
          windows[channel].reset();
          outcomes[channel] = 0;
        }
        map = link.allowedChannels();
        resets++;
      }
    }
  }
}
