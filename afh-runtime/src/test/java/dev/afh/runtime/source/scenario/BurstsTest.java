package dev.afh.runtime.source.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.afh.io.InputException;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.BurstSource;
import dev.afh.runtime.simulation.BurstTrain;
import dev.afh.runtime.simulation.DelayedAir;
import dev.afh.runtime.source.scenario.burst.Spectrum;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BurstsTest {
  @TempDir Path folder;

  private Air air(String keys) throws IOException {
    return Fixtures.scenario(folder, "interferers: [{" + keys + "}]").open(1);
  }

  private static BurstSource only(Air air) {
    return air.bursts(Phy.LE_1M).get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.158 | 167  | back_to_back: 0.45
      0.682 | 253  | back_to_back: 0.988
      0.683 | 253  | back_to_back: 1
      0.9   | 167  | back_to_back: 0
      0.01  | 2000 | back_to_back: 0.5
      0.45  | 9000 | burst_timing: regular
      """)
  void burstsHaveTheirDutyAndLength(double duty, int burstMicros, String more) throws IOException {
    BurstTrain train =
        only(air("type: all_channels, duty: " + duty + ", burst: " + burstMicros + "us, " + more))
            .train();
    double span = 40_000 * burstMicros / duty;
    assertThat(train.onAirMicros(0, span) / span).isCloseTo(duty, withinPercentage(3));
    // Steps shorter than any gap find each start of a burst.
    double step = duty > 0.8 ? 5 : 40;
    int starts = 0;
    boolean wasOn = false;
    double onAir = 0;
    for (double time = 0; starts < 1000; time += step) {
      boolean isOn = train.onAirMicros(time, time + 1) > 0;
      starts += isOn && !wasOn ? 1 : 0;
      onAir += isOn ? step : 0;
      wasOn = isOn;
    }
    assertThat(onAir / starts).isCloseTo(burstMicros, withinPercentage(4));
  }

  @Test
  void theBurstsDoNotDependOnWhatWasAskedBefore() throws IOException {
    Air air = air("type: wifi, channel: 6, duty: 0.3, burst: 167us, back_to_back: 0.5");
    BurstTrain everything = only(air).train();
    double[] expected =
        IntStream.range(0, 5000)
            .mapToDouble(i -> everything.onAirMicros(500.0 * i, 500.0 * i + 500))
            .toArray();
    BurstTrain some = only(air).train();
    BurstTrain delayed = only(new DelayedAir(air, 5000)).train();
    assertThat(new Random(1).ints(300, 10, 5000))
        .allSatisfy(
            i -> {
              assertThat(some.onAirMicros(500.0 * i, 500.0 * i + 500)).isEqualTo(expected[i]);
              assertThat(delayed.onAirMicros(500.0 * i - 5000, 500.0 * i - 4500))
                  .isEqualTo(expected[i]);
            });
  }

  @Test
  void regularBurstsSlidePastEventsOfTheSamePeriod() throws IOException {
    BurstTrain train =
        only(air("type: all_channels, duty: 0.45, burst: 9ms, burst_timing: regular")).train();
    assertThat(
            IntStream.range(0, 30_000)
                .mapToDouble(i -> train.onAirMicros(2e4 * i, 2e4 * i + 1))
                .average()
                .orElseThrow())
        .isCloseTo(0.45, within(0.02));
  }

  /** What BabbleSim's modem passes of Wi-Fi, by convolving its tables. */
  @ParameterizedTest
  @CsvSource({
    "3, -10.8, -8.2",
    "7, -10.8, -8.3",
    "8, -12.0, -10.1",
    "9, -20.2, -14.0",
    "10, -26.6, -22.1",
    "11, -32.1, -27.8",
    "12, -41.7, -34.9"
  })
  void theFilterPassesWhatTheModemsDoes(double offsetMhz, double on1M, double on2M) {
    Map.of(Phy.LE_1M, on1M, Phy.LE_2M, on2M)
        .forEach(
            (phy, db) -> {
              Spectrum wifi = new Spectrum(Spectrum.WIFI_HALF_WIDTH_MHZ, Optional.empty(), phy);
              assertThat(10 * Math.log10(wifi.share(offsetMhz))).isCloseTo(db, within(1.0));
            });
  }

  @Test
  void burstsHopAndSurveysHearThem() throws IOException {
    Air air =
        air("type: wifi, hop_every: 10s, hop_channels: [1, 11], duty: 1, burst: 1ms, sir_db: -20");
    List<List<Integer>> readings =
        Stream.of(air.survey(0), air.survey(10_000_000))
            .map(survey -> List.of(survey.energyDbm(4).getAsInt(), survey.energyDbm(28).getAsInt()))
            .toList();
    // 20 dB above −60 dBm, of which the filter passes −11 dB.
    assertThat(readings).containsExactlyInAnyOrder(List.of(-51, -95), List.of(-95, -51));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      type: all_channels, duty: 0.1                                  | needs 'duty', the share
      type: all_channels, loss: 0.1, sir_db: 0                       | and 'sir_db' contradict
      type: all_channels, duty: 15, burst: 1ms                       | duty must be from
      type: all_channels, duty: 0.1, burst: 167                      | is no duration
      type: all_channels, duty: 0.1, burst: 235us, back_to_back: 1   | the duty is 0.667
      type: all_channels, duty: 0.1, burst: 1ms, back_to_back: 0, burst_timing: regular | never back to back
      type: ble, duty: 0.1, burst: 1ms                               | key 'duty'
      """)
  void whatMakesNoSenseIsRefused(String keys, String message) {
    assertThatThrownBy(() -> air(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
