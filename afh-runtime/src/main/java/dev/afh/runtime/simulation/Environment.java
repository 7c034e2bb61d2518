package dev.afh.runtime.simulation;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.RangeSet;
import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** What the air is like: a scenario, a loss table or a recording. Immutable, and shared by runs. */
public interface Environment {
  /** The air of one run. */
  Air open(long seed);

  /** The airs of links whose events run in the order of time, so that any alike can share one. */
  static List<Air> openEach(List<Environment> environments, long seed) {
    IdentityHashMap<Environment, Air> airs = new IdentityHashMap<>();
    return environments.stream()
        .map(each -> airs.computeIfAbsent(each, unused -> each.open(seed)))
        .toList();
  }

  /** What its events tell beyond acknowledgements. */
  Set<Measurement> measurements();

  /** For each channel, the times in microseconds at which a recording did not measure it. */
  default List<RangeSet<Long>> gaps() {
    return Collections.nCopies(ChannelMap.CHANNEL_COUNT, ImmutableRangeSet.of());
  }
}
