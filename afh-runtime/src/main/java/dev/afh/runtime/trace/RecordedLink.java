package dev.afh.runtime.trace;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.loop.Score;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the recorded link itself achieved, in the metrics of a comparison. */
public final class RecordedLink {
  private static final Set<Metric> NEED_MAPS =
      EnumSet.complementOf(EnumSet.of(Metric.PDR, Metric.LONGEST_OUTAGE_MS));

  private RecordedLink() {}

  /**
   * The metrics over the recording's first stretch; those of the map only if it is always known.
   */
  public static Map<Metric, Double> metrics(Recording recording, Duration length) {
    Score score = new Score(recording.timeline().interval());
    long intervalMicros = Durations.micros(recording.timeline().interval());
    Outcomes outcomes = recording.outcomes();
    ChannelMap map = ChannelMap.NONE;
    long updates = 0;
    long withoutMap = 0;
    long endMicros = Durations.micros(length);
    int row = 0;
    for (; row < recording.size() && recording.timeline().timeMicros(row) < endMicros; row++) {
      Optional<ChannelMap> known = recording.maps().at(row);
      withoutMap += known.isEmpty() ? 1 : 0;
      updates +=
          known.isPresent() && !known.get().equals(map) && !map.equals(ChannelMap.NONE) ? 1 : 0;
      map = known.orElse(map);
      // Link time, as timestamps jitter, and a step longer than the interval would be taken for a
      // gap.
      score.add(
          new ConnectionEvent(
              outcomes.channel(row),
              recording.timeline().counter(row) * intervalMicros,
              outcomes.transmitted(row),
              outcomes.acknowledged(row),
              map));
    }
    Map<Metric, Double> metrics = score.metrics(updates);
    metrics.put(Metric.UPDATES_PER_MINUTE, updates * 60e6 / endMicros);
    // A few damaged maps do not make the rest unknown.
    if (withoutMap * 100 > row || map.equals(ChannelMap.NONE)) {
      metrics.keySet().removeAll(NEED_MAPS);
    }
    return metrics;
  }
}
