package dev.afh.baselines;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.api.Range;
import dev.afh.api.Require;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Silicon Labs' adaptive frequency hopping, from its Bluetooth SDK 3.3 documentation: a loud
 * reading blocks a channel until it has been quiet for some sweeps in a row.
 *
 * <p>Departures: the sweeps are the link's surveys, which here cost no radio time. Its floor is not
 * documented; here the blocked channels nearest to their return are taken, the quietest first.
 */
public final class EnergySweepPolicy implements AfhPolicy<EnergySweepPolicy.Settings> {

  /** The documented constants. */
  public record Settings(
      @Description("a reading above this blocks a channel") @Range(min = "-95", max = "-50")
          int thresholdDbm,
      @Description("quiet sweeps in a row that bring it back")
          @Range(min = "1", max = "100", logarithmic = true)
          int cleanSweeps) {
    /** Checks the ranges. */
    public Settings {
      Require.between("threshold_dbm", thresholdDbm, -127, 20);
      Require.between("clean_sweeps", cleanSweeps, 1, 10_000);
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public EnergySweepPolicy() {}

  @Override
  public String id() {
    return "silabs-energy";
  }

  @Override
  public String description() {
    return "Silicon Labs' energy sweep: blocks the channels on which the central hears a signal";
  }

  @Override
  public Settings defaults() {
    return new Settings(-71, 8);
  }

  @Override
  public Set<Measurement> requiredMeasurements() {
    return Set.of(Measurement.ENERGY);
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return new ChannelSelector() {
      private final int[] sweepsToWait = new int[ChannelMap.CHANNEL_COUNT];
      private final int[] loudDbm = new int[ChannelMap.CHANNEL_COUNT];
      private ChannelMap map = link.allowedChannels();

      @Override
      public ChannelMap onEvent(ConnectionEvent event) {
        return map;
      }

      @Override
      public void onSurvey(EnergySurvey survey) {
        ChannelMap quiet = ChannelMap.NONE;
        for (int channel : link.allowedChannels().channels()) {
          // A channel that was not measured is neither loud nor clean.
          OptionalInt energy = survey.energyDbm(channel);
          if (energy.isPresent() && energy.getAsInt() > settings.thresholdDbm()) {
            sweepsToWait[channel] = settings.cleanSweeps();
            loudDbm[channel] = energy.getAsInt();
          } else if (energy.isPresent() && sweepsToWait[channel] > 0) {
            sweepsToWait[channel]--;
          }
          quiet = sweepsToWait[channel] == 0 ? quiet.with(channel) : quiet;
        }
        map =
            Ranking.fill(
                quiet,
                link.minChannels(),
                link.allowedChannels(),
                Comparator.<Integer>comparingInt(channel -> sweepsToWait[channel])
                    .thenComparingInt(channel -> loudDbm[channel]));
      }
    };
  }
}
