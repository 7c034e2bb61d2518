package dev.afh.runtime.simulation;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.api.Measurement;
import java.util.Arrays;

/** The radio conditions of one run. They do not depend on what the link does. */
@FunctionalInterface
public interface Air {
  /** The state of a channel, valid until the next call. Time must not go back between calls. */
  ChannelState at(int channel, long timeMicros);

  /** A time before which no channel's loss changes from what it is at the given one. */
  default long steadyUntilMicros(long timeMicros) {
    return timeMicros;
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
