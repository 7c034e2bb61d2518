package dev.afh.runtime.source.summary;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.RecordingResult;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.Steps;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.replay.fit.Stretch;
import dev.afh.traces.DropSummary;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Recording;
import dev.afh.traces.Timeline;
import dev.afh.traces.TraceSummary;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Cuts a recording into the steps of its picture. */
final class RecordingPicture {
  /** A counted loss has steps of about so many events, so that it is more than noise. */
  private static final int EVENTS_PER_COUNT = 50;

  private static final int MAX_COUNTS = 200;
  private static final int NO_ROW = -1;

  private RecordingPicture() {}

  static RecordingResult.Picture of(Recording recording, Replay replay, TraceSummary summary) {
    Timeline timeline = recording.timeline();
    Steps steps = Steps.of(timeline.length(), timeline.interval(), Illustration.MAX_BINS);
    return new RecordingResult.Picture(
        timeline.length(),
        timeline.interval(),
        Raster.interference(steps, fittedLoss(timeline, replay, summary), replay.gaps()),
        link(recording, steps, summary.drops()),
        recording.maps().updates().isPresent(),
        firstTryLosses(recording));
  }

  /** Each step shows the map of its last event. */
  private static RunPicture link(Recording recording, Steps steps, List<DropSummary> drops) {
    Outcomes outcomes = recording.outcomes();
    int[][] lost = new int[ChannelMap.CHANNEL_COUNT][steps.count()];
    int[] lastRows = new int[steps.count()];
    Arrays.fill(lastRows, NO_ROW);
    for (int row = 0; row < recording.size(); row++) {
      int step = steps.at(recording.timeline().timeMicros(row));
      lost[outcomes.channel(row)][step] += outcomes.transmitted(row) - outcomes.acknowledged(row);
      lastRows[step] = row;
    }
    return new RunPicture(
        Raster.of(
            steps,
            (channel, step) ->
                recording
                    .maps()
                    .at(lastRows[step])
                    .map(map -> map.contains(channel) ? 0 : Raster.LEVELS)
                    .orElse(Raster.UNKNOWN)),
        Raster.of(steps, (channel, step) -> Math.min(Raster.LEVELS, lost[channel][step])),
        drops.stream().map(drop -> steps.at(drop.micros())).distinct().toList());
  }

  private static List<OptionalDouble> firstTryLosses(Recording recording) {
    Timeline timeline = recording.timeline();
    Outcomes outcomes = recording.outcomes();
    Steps steps =
        Steps.of(
            timeline.length(),
            timeline.interval(),
            Math.min(MAX_COUNTS, recording.size() / EVENTS_PER_COUNT));
    int[] tries = new int[steps.count()];
    int[] lost = new int[steps.count()];
    for (int row = 0; row < recording.size(); row++) {
      if (outcomes.hasFirstTry(row)) {
        int step = steps.at(timeline.timeMicros(row));
        tries[step]++;
        lost[step] += outcomes.isFirstAcknowledged(row) ? 0 : 1;
      }
    }
    return IntStream.range(0, steps.count())
        .mapToObj(
            step ->
                tries[step] < TraceSummary.MIN_PACKETS
                    ? OptionalDouble.empty()
                    : OptionalDouble.of((double) lost[step] / tries[step]))
        .toList();
  }

  /** The best fit itself, where a run of a replay would have a draw around it. */
  private static TrueLoss fittedLoss(Timeline timeline, Replay replay, TraceSummary summary) {
    NavigableMap<Long, Stretch> byStart = new TreeMap<>();
    replay
        .fit()
        .stretches()
        .forEach(each -> byStart.put(timeline.timeMicros(each.fromRow()), each));
    return (channel, timeMicros) -> {
      // With few samples the fit leans on its prior, which must not shade a channel that lost
      // nothing.
      TraceSummary.Tally tally = summary.channels().get(channel);
      return tally.acknowledged() == tally.transmitted()
          ? 0
          : requireNonNull(byStart.floorEntry(timeMicros)).getValue().losses().get(channel);
    };
  }
}
