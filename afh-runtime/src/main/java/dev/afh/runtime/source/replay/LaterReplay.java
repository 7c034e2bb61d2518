package dev.afh.runtime.source.replay;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.common.math.LongMath;
import dev.afh.api.Measurement;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.ChannelState;
import dev.afh.runtime.simulation.Environment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The replay of one among several connections, in the time of the whole recording. Before its
 * start, it is as at its start.
 *
 * @param measurements those that all the connections have
 * @param number sets its draws apart from those of the others
 */
public record LaterReplay(
    Environment replay,
    long startMicros,
    long lengthMicros,
    Set<Measurement> measurements,
    int number)
    implements Environment {
  @Override
  public Air open(long seed) {
    Air air = replay.open(seed + ((long) number << Integer.SIZE));
    return new Air() {
      @Override
      public ChannelState at(int channel, long timeMicros) {
        return air.at(channel, ownMicros(timeMicros));
      }

      @Override
      public long steadyUntilMicros(long timeMicros) {
        return runMicros(air.steadyUntilMicros(ownMicros(timeMicros)));
      }

      @Override
      public boolean isEstimated() {
        return true;
      }
    };
  }

  /** They include the time before its start and after its end. */
  @Override
  public List<RangeSet<Long>> gaps() {
    List<RangeSet<Long>> gaps = new ArrayList<>();
    for (RangeSet<Long> own : replay.gaps()) {
      RangeSet<Long> moved =
          TreeRangeSet.create(
              List.of(Range.lessThan(startMicros), Range.greaterThan(runMicros(lengthMicros))));
      for (Range<Long> gap : own.asRanges()) {
        moved.add(
            gap.hasLowerBound()
                ? Range.closed(runMicros(gap.lowerEndpoint()), runMicros(gap.upperEndpoint()))
                : gap);
      }
      gaps.add(moved);
    }
    return gaps;
  }

  private long ownMicros(long runMicros) {
    return Math.max(0, runMicros - startMicros);
  }

  private long runMicros(long ownMicros) {
    return LongMath.saturatedAdd(startMicros, ownMicros);
  }
}
