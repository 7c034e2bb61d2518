package dev.afh.runtime.source.replay;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.traces.LinkDrop;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Recording;
import dev.afh.traces.Timeline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the recorded link itself achieved, in the metrics of a comparison. */
public final class RecordedLink {

  private static final Set<Metric> UNRECORDED =
      Set.of(Metric.INSTANTS_PASSED, Metric.SUPERVISION_TIMEOUTS, Metric.MAP_CORRECTIONS);
  private static final Set<Metric> OF_MAPS =
      Set.of(
          Metric.UPDATES_PER_MINUTE,
          Metric.CONTROL_OVERHEAD,
          Metric.TOTAL_OVERHEAD,
          Metric.MEDIAN_CHANNELS,
          Metric.MEAN_CHANNELS,
          Metric.MIN_CHANNELS);

  private RecordedLink() {}

  /** What one link's rows add up to. */
  public record Counted(Score score, boolean knowsMaps) {}

  /**
   * The metrics over the recording's first stretch; those of the map only if it is always known.
   */
  public static Map<Metric, Double> metrics(Recording recording, Duration length) {
    Counted counted = score(recording, length);
    return known(counted.score.metrics(), counted.knowsMaps);
  }

  /** Those of several links, pooled as a comparison pools them. */
  public static Map<Metric, Double> together(List<Counted> links) {
    return known(
        Metric.together(links.stream().map(Counted::score).toList()),
        links.stream().allMatch(Counted::knowsMaps));
  }

  public static Counted score(Recording recording, Duration length) {
    Score score = new Score(recording.timeline().interval());
    long intervalMicros = Durations.micros(recording.timeline().interval());
    Outcomes outcomes = recording.outcomes();
    // An unknown map is not an empty one: it is taken to be the last known, or else the first.
    ChannelMap map = recording.maps().first().orElse(ChannelMap.NONE);

    long withoutMap = 0;
    long endMicros = Durations.micros(length);
    List<LinkDrop> drops = recording.drops();
    int nextDrop = 0;
    int row = 0;
    for (; row < recording.size() && recording.timeline().timeMicros(row) < endMicros; row++) {
      Optional<ChannelMap> known = recording.maps().at(row);
      withoutMap += known.isEmpty() ? 1 : 0;
      if (known.isPresent() && !known.get().equals(map)) {
        score.addUpdate();
      }
      map = known.orElse(map);
      // Link time, as timestamps jitter, and a step longer than the interval would be taken for a
      // gap.
      score.add(
          new ConnectionEvent(
              outcomes.channel(row),
              recording.timeline().counter(row) * intervalMicros,
              outcomes.transmitted(row),
              outcomes.acknowledged(row),
              map),
          outcomes.showsFirstTry(row)
              ? Optional.of(outcomes.isFirstAcknowledged(row))
              : Optional.empty());
      while (nextDrop < drops.size() && drops.get(nextDrop).row() <= row) {
        countDrop(recording, drops.get(nextDrop++), score);
      }
    }
    // A few damaged maps do not make the rest unknown.
    boolean knowsMaps = withoutMap * 100 <= row && !map.equals(ChannelMap.NONE);
    score.setLength(length);
    return new Counted(score, knowsMaps);
  }

  private static Map<Metric, Double> known(Map<Metric, Double> metrics, boolean knowsMaps) {
    metrics.keySet().removeAll(UNRECORDED);
    if (!knowsMaps) {
      metrics.keySet().removeAll(OF_MAPS);
    }
    return metrics;
  }

  /**
   * Only a simulated link goes on without a gap after a drop. It is charged as its run was, but a
   * recording does not state the supervision timeout.
   */
  private static void countDrop(Recording recording, LinkDrop drop, Score score) {
    Timeline timeline = recording.timeline();
    int next = drop.row() + 1;
    boolean goesOn =
        next < recording.size() && timeline.counter(next) == timeline.counter(drop.row()) + 1;
    if (!goesOn || !score.chargeDrop(drop.cause(), LinkSettings.DEFAULTS.supervisionTimeout())) {
      score.drop(drop.cause());
    }
  }
}
