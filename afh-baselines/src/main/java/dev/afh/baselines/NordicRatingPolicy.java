package dev.afh.baselines;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.Description;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.api.Range;
import dev.afh.api.Require;
import java.util.Set;

/**
 * The rating filter of Nordic's {@code channel_map_updates} sample (nrfconnect/sdk-nrf at
 * 039b0eb8). It is a sample, not known to ship in a product.
 *
 * <p>Its quirks are kept: the floor looks at channels 0 to 4 only, and the smoothing uses the
 * rating of two evaluations ago. Departures: if those five cannot meet the floor, the best of the
 * rest are taken; and settings that do not fit together are refused, where the sample replaces
 * them.
 */
public final class NordicRatingPolicy implements AfhPolicy<NordicRatingPolicy.Settings> {

  /** The sample's constants. */
  public record Settings(
      @Description("events between evaluations")
          @Range(min = "100", max = "10000", logarithmic = true)
          int evaluationEvents,
      @Description("a channel is dropped below this rating") @Range(min = "0.5", max = "0.99")
          double threshold,
      @Description("weight of CRC errors; timeouts have the rest") @Range(min = "0", max = "1")
          double crcErrorWeight,
      @Description("weight of the earlier rating") @Range(min = "0", max = "0.9")
          double historyWeight,
      @Description("events that a channel needs to be rated")
          @Range(min = "1", max = "50", logarithmic = true)
          int minSamples,
      @Description("evaluations before a dropped channel may be tried")
          @Range(min = "1", max = "20", logarithmic = true)
          int cooldown,
      @Description("dropped channels are tried while the map is smaller")
          @Range(min = "5", max = "37")
          int desiredChannels,
      @Description("the policy's own floor; the link's holds if higher")
          @Range(min = "3", max = "20")
          int minChannels) {
    /** Checks the ranges. */
    public Settings {
      Require.between("evaluation_events", evaluationEvents, 1, 1_000_000);
      Require.between("threshold", threshold, 0, 1);
      Require.between("crc_error_weight", crcErrorWeight, 0, 1);
      Require.between("history_weight", historyWeight, 0, 1);
      Require.between("min_samples", minSamples, 1, 1_000_000);
      Require.between("cooldown", cooldown, 1, 1000);
      Require.between("min_channels", minChannels, 3, ChannelMap.CHANNEL_COUNT);
      Require.between("desired_channels", desiredChannels, minChannels, ChannelMap.CHANNEL_COUNT);
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public NordicRatingPolicy() {}

  @Override
  public String id() {
    return "nordic-rating";
  }

  @Override
  public String description() {
    return "Nordic's channel_map_updates sample: rates channels by timeouts and CRC errors";
  }

  @Override
  public Settings defaults() {
    return new Settings(2000, 0.8, 0.15, 0.15, 10, 2, 30, 5);
  }

  @Override
  public Set<Measurement> requiredMeasurements() {
    return Set.of(Measurement.CRC_ERRORS, Measurement.RX_TIMEOUT);
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return new NordicRatingSelector(settings, link);
  }
}
