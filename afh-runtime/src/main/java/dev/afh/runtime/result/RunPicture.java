package dev.afh.runtime.result;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.link.LinkEvent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * One run over time, as packed {@link Raster}s.
 *
 * @param excluded the share of each step for which each channel was out of the map
 * @param lost the packets lost in each step on each channel, up to the highest level
 * @param drops the steps in which the link dropped, ascending. Release 0.1.0 kept none
 */
public record RunPicture(String excluded, String lost, List<Integer> drops) {

  /** Counts a run's exclusions, losses and drops in each step. */
  public static final class Builder {
    private final int bins;
    private final Steps steps;
    private final int[] events;
    private final int[] excluded;
    private final int[] lost;
    private final BitSet drops = new BitSet();
    private int bin;

    public Builder(Steps steps) {
      this.steps = steps;
      bins = steps.count();
      events = new int[bins];
      excluded = new int[bins * ChannelMap.CHANNEL_COUNT];
      lost = new int[excluded.length];
    }

    /** A drop is marked in the step of the last event. */
    public void add(LinkEvent event) {
      if (event instanceof LinkEvent.Report report) {
        add(report.event());
      } else if (event.drop().isPresent()) {
        drop();
      }
    }

    public void add(ConnectionEvent event) {
      bin = steps.at(event.timeMicros());
      events[bin]++;
      lost[event.channel() * bins + bin] += event.lost();
      for (long rest = ChannelMap.ALL.bits() & ~event.activeMap().bits();
          rest != 0;
          rest &= rest - 1) {
        excluded[Long.numberOfTrailingZeros(rest) * bins + bin]++;
      }
    }

    /** Marks a drop after the last event. */
    public void drop() {
      drops.set(bin);
    }

    public RunPicture picture() {
      // A step without events stays as the one before. Before the first, nothing is excluded.
      int[] levels = new int[excluded.length];
      for (int cell = 0; cell < levels.length; cell++) {
        int count = events[cell % bins];
        if (count > 0) {
          levels[cell] = (int) Math.round((double) excluded[cell] * Raster.LEVELS / count);
        } else if (cell % bins > 0) {
          levels[cell] = levels[cell - 1];
        }
      }
      return new RunPicture(
          Raster.pack(Arrays.stream(levels)),
          Raster.pack(Arrays.stream(lost).map(count -> Math.min(count, Raster.LEVELS))),
          drops.stream().boxed().toList());
    }
  }
}
