package dev.afh.runtime.simulation;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.api.Measurement;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.settings.Phy;
import java.util.Arrays;
import java.util.List;

/** The radio conditions of one run. They do not depend on what the link does. */
@FunctionalInterface
public interface Air extends TrueLoss {
  /** The state of a channel, valid until the next call. Time must not go back between calls. */
  ChannelState at(int channel, long timeMicros);

  @Override
  default double loss(int channel, long timeMicros) {
    return at(channel, timeMicros).loss();
  }

  /**
   * Its interferers with bursts, as a receiver of this PHY hears them. They come on top of each
   * channel's loss. Each call gives the same bursts, for one reader of its own.
   */
  default List<BurstSource> bursts(Phy phy) {
    return List.of();
  }

  /** Whether its losses are estimated from a recording, so that some may be guesses. */
  default boolean isEstimated() {
    return false;
  }

  /**
   * What the central reads on each channel. Air without {@link Measurement#ENERGY} reads nothing.
   */
  default EnergySurvey survey(long timeMicros) {
    int[] energyDbm = new int[ChannelMap.CHANNEL_COUNT];
    Arrays.fill(energyDbm, EnergySurvey.NOT_MEASURED);
    return new EnergySurvey(timeMicros, energyDbm);
  }
}
