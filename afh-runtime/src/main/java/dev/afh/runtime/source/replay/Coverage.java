package dev.afh.runtime.source.replay;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Recording;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.LongStream;

/** The times at which each channel has no sample nearby, so that its loss is a guess. */
final class Coverage {
  /** A loss is a guess where its channel has no sample this near. */
  static final Duration REACH = Duration.ofSeconds(5);

  /** For each channel, the start and the end of each such time, ascending. */
  private final long[][] gaps = new long[ChannelMap.CHANNEL_COUNT][];

  /** A sample covers {@code reach} before it and after it. */
  Coverage(Recording recording, Duration reach) {
    long reachMicros = Durations.micros(reach);
    LongStream.Builder[] found = new LongStream.Builder[gaps.length];
    Arrays.setAll(found, channel -> LongStream.builder());
    long[] coveredUntil = new long[gaps.length];
    Outcomes outcomes = recording.outcomes();
    for (int row = 0; row < recording.size(); row++) {
      if (outcomes.hasFirstTry(row)) {
        int channel = outcomes.channel(row);
        long time = recording.timeline().timeMicros(row);
        if (time - reachMicros > coveredUntil[channel]) {
          found[channel].add(coveredUntil[channel]).add(time - reachMicros);
        }
        coveredUntil[channel] = time + reachMicros + 1;
      }
    }
    Arrays.setAll(
        gaps,
        channel -> found[channel].add(coveredUntil[channel]).add(Long.MAX_VALUE).build().toArray());
  }

  /** The share of all channels' time, up to a length: what a link on every channel must guess. */
  double guessedShare(Duration length) {
    long lengthMicros = Durations.micros(length);
    double uncoveredMicros = 0;
    for (long[] own : gaps) {
      for (int i = 0; i < own.length; i += 2) {
        uncoveredMicros += Math.max(0, Math.min(lengthMicros, own[i + 1]) - own[i]);
      }
    }
    return uncoveredMicros / lengthMicros / gaps.length;
  }

  /** The starts and ends of a channel's gaps, ascending. The last gap never ends. */
  long[] edges(int channel) {
    return gaps[channel];
  }
}
