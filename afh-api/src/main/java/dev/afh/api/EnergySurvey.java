package dev.afh.api;

import java.util.OptionalInt;

/**
 * The energy that the central measured on each data channel while its radio was idle. Immutable.
 */
public final class EnergySurvey {
  /** What a controller reports for a channel that it had no time to measure. */
  public static final int NOT_MEASURED = 127;

  private final long timeMicros;
  private final int[] energyDbm;

  /** Creates a survey from one reading for each data channel, in dBm or {@link #NOT_MEASURED}. */
  public EnergySurvey(long timeMicros, int[] energyDbm) {
    if (energyDbm.length != ChannelMap.CHANNEL_COUNT) {
      throw new IllegalArgumentException("a survey has 37 readings, not " + energyDbm.length);
    }
    this.timeMicros = timeMicros;
    this.energyDbm = energyDbm.clone();
  }

  /** Link time, as in {@link ConnectionEvent#timeMicros()}. */
  public long timeMicros() {
    return timeMicros;
  }

  /** The reading of a channel; empty if it was not measured. */
  public OptionalInt energyDbm(int channel) {
    ChannelMap.checkChannel(channel);
    return energyDbm[channel] == NOT_MEASURED
        ? OptionalInt.empty()
        : OptionalInt.of(energyDbm[channel]);
  }
}
