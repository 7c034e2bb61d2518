package dev.afh.runtime.source.replay;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Recording;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds what a picture must not show as measured: a recording's holes, and the channels that its
 * link left out for long. The usual wait for a channel's turn is neither, however slow the link.
 */
final class Gaps {
  private static final long MIN_HOLE_MICROS = 1_000_000;

  /** A hole is at least so many times the mean spacing of the samples. */
  private static final int MIN_HOLE_SPACINGS = 20;

  /** Hopping passes over a channel of the map this often in a row once in 14 million waits. */
  private static final int MIN_MISSED_TURNS = 600;

  private static final long MIN_ABSENCE_MICROS = 2 * Durations.micros(Coverage.REACH);

  private final List<RangeSet<Long>> gaps =
      Stream.<RangeSet<Long>>generate(TreeRangeSet::create)
          .limit(ChannelMap.CHANNEL_COUNT)
          .toList();
  private final long minHoleMicros;
  private final long[] lastMicros = new long[ChannelMap.CHANNEL_COUNT];
  private final int[] lastSample = new int[ChannelMap.CHANNEL_COUNT];
  private long nowMicros;
  private int samples;

  private Gaps(long minHoleMicros) {
    this.minHoleMicros = minHoleMicros;
  }

  /** For each channel, in microseconds. */
  static List<RangeSet<Long>> of(Recording recording) {
    Outcomes outcomes = recording.outcomes();
    long lengthMicros = Durations.micros(recording.timeline().length());
    long count = IntStream.range(0, outcomes.size()).filter(outcomes::hasFirstTry).count();
    Gaps finder =
        new Gaps(Math.max(MIN_HOLE_MICROS, lengthMicros / Math.max(1, count) * MIN_HOLE_SPACINGS));
    for (int row = 0; row < outcomes.size(); row++) {
      if (outcomes.hasFirstTry(row)) {
        finder.sample(outcomes.channel(row), recording.timeline().timeMicros(row));
      }
    }
    return finder.finish(lengthMicros);
  }

  private void sample(int channel, long timeMicros) {
    advance(timeMicros);
    endAbsence(channel);
    lastMicros[channel] = timeMicros;
    lastSample[channel] = ++samples;
  }

  private List<RangeSet<Long>> finish(long lengthMicros) {
    advance(lengthMicros);
    for (int channel = 0; channel < gaps.size(); channel++) {
      endAbsence(channel);
      if (lastSample[channel] == 0) {
        gaps.get(channel).add(Range.all());
      }
    }
    return gaps;
  }

  private void advance(long timeMicros) {
    if (timeMicros - nowMicros > minHoleMicros) {
      Range<Long> hole = Range.closed(nowMicros, timeMicros);
      gaps.forEach(own -> own.add(hole));
    }
    nowMicros = timeMicros;
  }

  private void endAbsence(int channel) {
    if (samples - lastSample[channel] >= MIN_MISSED_TURNS
        && nowMicros - lastMicros[channel] > MIN_ABSENCE_MICROS) {
      gaps.get(channel).add(Range.closed(lastMicros[channel], nowMicros));
    }
  }
}
