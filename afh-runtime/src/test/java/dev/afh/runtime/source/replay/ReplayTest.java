package dev.afh.runtime.source.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.math.Stats;
import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import dev.afh.link.Reception;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.runtime.settings.WifiChannels;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.ChannelState;
import dev.afh.runtime.source.MadeUpRecording;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  private static final String WIFI_1 = "{type: wifi, channel: 1, loss: 0.6}";
  private static final long SECOND = 1_000_000;

  @TempDir Path folder;

  private Replay replay(String interferers, int events) throws IOException {
    return new Replay(MadeUpRecording.of(folder, interferers, events).recording());
  }

  /** A channel's loss at a time, over the draws of 40 seeds. */
  private static Stats draws(Replay replay, int channel, long micros) {
    return Stats.of(
        LongStream.range(0, 40).mapToDouble(seed -> replay.open(seed).loss(channel, micros)));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 3000", "0.2, 3001", "0.05, 30000", "0.44, 100000"})
  void evenLossIsTheSameOnEveryChannelInEveryDraw(double loss, int events) throws IOException {
    Replay replay = replay("{type: all_channels, loss: " + loss + "}", events);
    for (int seed = 0; seed < 10; seed++) {
      Air air = replay.open(seed);
      for (long time = 0; time < events * 20_000L; time += 7 * SECOND) {
        for (int channel = 1; channel < ChannelMap.CHANNEL_COUNT; channel++) {
          assertThat(air.loss(channel, time)).isEqualTo(air.loss(0, time));
        }
      }
    }
  }

  @Test
  void drawsSpreadAsMuchAsTheRecordingLeavesOpen() throws IOException {
    Stats draws = draws(replay("{type: all_channels, loss: 0.2}", 6400), 3, 0);
    double standardError = Math.sqrt(0.2 * 0.8 / 6400);
    assertThat(draws.sampleStandardDeviation()).isBetween(0.7 * standardError, 1.3 * standardError);
    assertThat(draws.mean()).isCloseTo(0.2, within(3 * standardError));
  }

  @Test
  void aChangeIsPlacedWithinHalfASecond() throws IOException {
    Replay replay = replay("{type: wifi, channel: 6, loss: 0.8, from: 40s, until: 70s}", 6000);
    assertThat(draws(replay, 16, 39_500_000).mean()).isLessThan(0.1);
    assertThat(draws(replay, 16, 40_500_000).mean()).isCloseTo(0.8, within(0.1));
    assertThat(draws(replay, 30, 55 * SECOND).mean()).isLessThan(0.005);
    assertThat(draws(replay, 16, 70_500_000).mean()).isLessThan(0.1);
  }

  @Test
  void burstsOfATenthOfASecondAreKept() throws IOException {
    Air air = replay("{type: all_channels, loss: 1, on_for: 100ms, off_for: 1900ms}", 9000).open(1);
    long dead =
        LongStream.range(0, 9000).filter(event -> air.loss(5, event * 20_000) > 0.9).count();
    assertThat(dead).isBetween(440L, 460L);
  }

  @Test
  void aSteadyBandThatTheLinkLeftOutlastsOneThatPasses() throws IOException {
    ChannelMap avoiding = ChannelMap.ALL.minus(WifiChannels.overlap(1));
    Replay replay =
        new Replay(
            MadeUpRecording.of(
                    folder,
                    WIFI_1 + ", {type: wifi, channel: 11, loss: 0.5, from: 100s, until: 140s}",
                    9000,
                    event -> event < 1000 ? ChannelMap.ALL : avoiding)
                .recording());
    assertThat(draws(replay, 4, 120 * SECOND).mean()).isGreaterThan(0.45);
    assertThat(draws(replay, 4, 170 * SECOND).mean()).isGreaterThan(0.45);
    assertThat(replay.open(1).at(4, 120 * SECOND).isGuess()).isTrue();
    assertThat(replay.open(1).at(20, 120 * SECOND).isGuess()).isFalse();
  }

  @Test
  void aBandThatTheLinkLeftStaysBadInTheLaterWindowsOfALongRecording() throws IOException {
    ChannelMap avoiding = ChannelMap.ALL.minus(WifiChannels.overlap(1));
    Replay replay =
        new Replay(
            MadeUpRecording.of(
                    folder, WIFI_1, 90_000, event -> event < 1000 ? ChannelMap.ALL : avoiding)
                .recording());
    assertThat(replay.fit().windows()).hasSize(3);
    assertThat(draws(replay, 4, 1700 * SECOND).mean()).isCloseTo(0.6, within(0.1));
  }

  @Test
  void aHoleIsAGuessAndNoLoss() throws IOException {
    Trace trace =
        MadeUpRecording.of(
            folder, WIFI_1, 6000, event -> event / 2000 == 1 ? ChannelMap.NONE : ChannelMap.ALL);
    Replay replay = new Replay(trace.recording());
    ChannelState state = replay.open(1).at(30, 60 * SECOND);
    assertThat(state.loss()).isLessThan(0.01);
    assertThat(state.isGuess()).isTrue();
    assertThat(replay.guessedShare()).isBetween(0.25, 0.28);
    assertThat(Fitness.of(trace, replay).rating()).isEqualTo(ReplayFit.Rating.FAIR);
  }

  @Test
  void channelsWithNoSampleAreUnknownAndNoBetterThanTheMean() throws IOException {
    Trace trace = MadeUpRecording.of(folder, WIFI_1, 6000, event -> ChannelMap.range(0, 14));
    Replay replay = new Replay(trace.recording());
    Stats draws = draws(replay, 15, 0);
    assertThat(draws.min()).isGreaterThanOrEqualTo((double) replay.fit().counts().losses() / 6000);
    assertThat(draws.max() - draws.min()).isGreaterThan(0.4);
    Fitness fitness = Fitness.of(trace, replay);
    assertThat(fitness.rating()).isEqualTo(ReplayFit.Rating.POOR);
    assertThat(fitness.caveat())
        .contains("22 channels (15-36) is unknown", "keep all 37 channels on");
  }

  @ParameterizedTest
  @CsvSource({"2, POOR", "739, POOR", "740, GOOD"})
  void aShortRecordingIsPoor(int events, ReplayFit.Rating rating) throws IOException {
    Trace trace = MadeUpRecording.of(folder, WIFI_1, events);
    Replay replay = new Replay(trace.recording());
    assertThat(replay.open(1).loss(0, 0)).isBetween(0.0, 1.0);
    assertThat(Fitness.of(trace, replay).rating()).isEqualTo(rating);
  }

  @Test
  void aSeedGivesTheSameEnvironmentWhateverWasDrawnBefore() throws IOException {
    Replay used = replay(WIFI_1, 3000);
    assertThat(used.open(1).loss(3, 0)).isNotEqualTo(replay(WIFI_1, 3000).open(2).loss(3, 0));
    assertThat(used.open(2).loss(3, 0)).isEqualTo(replay(WIFI_1, 3000).open(2).loss(3, 0));
  }

  @Test
  void lossesKeepTheirKindAndUnknownMeasurementsStayUnknown() throws IOException {
    Replay replay = replay(WIFI_1, 3000);
    assertThat(replay.measurements()).containsExactly(Measurement.CRC_ERRORS);
    assertThat(replay.open(1).at(5, 30 * SECOND).lost(0.9))
        .isEqualTo(new Reception(OptionalInt.of(1), Optional.empty(), OptionalInt.empty()));
  }

  @Test
  void retriesDoNotCountAndTheSignalStrengthFollowsTheRecording() throws IOException {
    // Every tenth event needs five tries, which makes a PDR of 71%.
    String rows =
        IntStream.range(0, 7400)
            .mapToObj(
                event ->
                    20 * event
                        + ","
                        + event % 37
                        + (event % 10 == 0 ? ",5,1," : ",1,1,")
                        + (event < 3700 ? "-50\n" : "-80\n"))
            .collect(joining());
    Air air =
        new Replay(
                TraceFiles.read(
                        folder,
                        ("time_ms,channel,tx,acked,rssi_dbm\n" + rows).getBytes(UTF_8),
                        null,
                        Fixtures.NO_WARNINGS)
                    .recording())
            .open(1);
    assertThat(air.loss(7, 0)).isCloseTo(0.1, within(0.015));
    assertThat(air.at(7, 30 * SECOND).delivered().rssiDbm()).hasValue(-50);
    assertThat(air.at(7, 120 * SECOND).delivered().rssiDbm()).hasValue(-80);
  }
}
