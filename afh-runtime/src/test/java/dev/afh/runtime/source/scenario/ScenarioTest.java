package dev.afh.runtime.source.scenario;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.io.InputException;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.Air;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  private static final String TABLE_HEADER =
      "time_s,"
          + IntStream.range(0, 37).mapToObj(channel -> "ch" + channel).collect(joining(","))
          + "\n";

  @TempDir Path folder;

  private Scenario of(String interferers) throws IOException {
    return Fixtures.scenario(folder, "background_loss: 0\ninterferers: [" + interferers + "]");
  }

  private static double loss(Air air, int channel, double seconds) {
    return air.at(channel, Math.round(seconds * 1e6)).loss();
  }

  private static ChannelMap lossy(Air air, double seconds) {
    return ChannelMap.of(
        IntStream.range(0, 37).filter(channel -> loss(air, channel, seconds) > 0.99).toArray());
  }

  @Test
  void wifiIsFlatAndThenHalvesWithEachMegahertz() throws IOException {
    Air air = of("{type: wifi, channel: 1, loss: 0.8}").open(1);
    // Channels 8, 9 and 10 are 8, 10 and 12 MHz from 2412.
    assertThat(new double[] {loss(air, 8, 0), loss(air, 9, 0), loss(air, 10, 0)})
        .containsExactly(new double[] {0.8, 0.4, 0.1}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      type: wifi, channel: 6                                      | 11-20
      type: wifi, channel: 1, width_mhz: 40                       | 0-17
      type: wifi, channel: 11, width_mhz: 40                      | 14-32
      type: wifi, channel: 6, width_mhz: 40, secondary: below     | 2-20
      type: band, center_mhz: 2425                                | 10
      type: band, center_mhz: 2450, half_width_mhz: 4, skirt_mhz: 0 | 20-24
      type: band, channels: [3, 30-32]                            | 3,30-32
      type: ble, channels: 11-36                                  | 11-36
      type: all_channels                                          | 0-36
      """)
  void eachTypeCoversItsChannels(String keys, String channels) throws IOException {
    assertThat(lossy(of("{loss: 1, " + keys + "}").open(1), 0).toRanges()).isEqualTo(channels);
  }

  @Test
  void sourcesCombineIndependentlyOverTheBackground() throws IOException {
    Scenario scenario =
        Fixtures.scenario(
            folder, "interferers: [{type: ble, loss: 0.5}, {type: all_channels, loss: 0.2}]");
    assertThat(loss(scenario.open(1), 5, 0)).isCloseTo(1 - 0.5 * 0.8 * 0.999, within(1e-12));
  }

  @Test
  void aPulseStartsWithItsSchedule() throws IOException {
    Air air =
        of("{type: all_channels, loss: 1, from: 3s, until: 9s, on_for: 2s, off_for: 3s}").open(1);
    assertThat(IntStream.range(0, 15).filter(second -> loss(air, 0, second) == 1))
        .containsExactly(3, 4, 8);
  }

  @Test
  void hoppingVisitsEveryWifiChannelBeforeRepeatingInAnOrderThatTheSeedFixes() throws IOException {
    Scenario scenario = of("{type: wifi, hop_every: 1s, loss: 1}");
    IntFunction<List<ChannelMap>> visits =
        seed -> {
          Air air = scenario.open(seed);
          return IntStream.range(0, 26).mapToObj(second -> lossy(air, second)).toList();
        };
    assertThat(visits.apply(1).subList(0, 13))
        .doesNotHaveDuplicates()
        .hasSameElementsAs(visits.apply(1).subList(13, 26))
        .isNotEqualTo(visits.apply(1).subList(13, 26));
    assertThat(visits.apply(1)).isEqualTo(visits.apply(1)).isNotEqualTo(visits.apply(2));
  }

  @Test
  void aLossTableRowHoldsUntilTheNextAndTheLastForEver() throws IOException {
    Scenario table =
        Fixtures.scenario(
            folder, TABLE_HEADER + "0" + ",0.25".repeat(37) + "\n900" + ",50%".repeat(37));
    Air air = table.open(1);
    assertThat(List.of(loss(air, 3, 899.99), loss(air, 3, 900), loss(air, 3, 1e5)))
        .containsExactly(0.25, 0.5, 0.5);
    assertThat(table.duration()).hasMinutes(30);
  }

  @Test
  void aBadLossTableIsRefusedAtItsLine() {
    String row = ",0".repeat(37) + "\n";
    assertThatThrownBy(() -> Fixtures.scenario(folder, TABLE_HEADER + "0" + ",20".repeat(37)))
        .hasMessageContaining("scenario:2: ch0 must be from 0 to 1, not 20");
    assertThatThrownBy(() -> Fixtures.scenario(folder, TABLE_HEADER + "0" + row + "0" + row))
        .hasMessageContaining("scenario:3: time_s must be later");
    assertThatThrownBy(() -> Fixtures.scenario(folder, TABLE_HEADER + "5" + row))
        .hasMessageContaining("scenario:2: the first row must be at time_s 0");
    assertThatThrownBy(() -> Fixtures.scenario(folder, "time_s,ch0\n0,0"))
        .hasMessageContaining("scenario:1: the column 'ch1' is missing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      type: wify, loss: 1                                | did you mean 'wifi'?
      typ: wifi, loss: 1                                 | did you mean 'type'?
      type: wifi, channel: 14, loss: 1                   | channel must be a whole number from 1 to 13
      type: wifi, channel: 1, loss: 77                   | loss must be from 0 to 1
      type: wifi, channel: 1                             | needs the key 'loss'
      type: wifi, loss: 1                                | wifi needs a 'channel'
      type: wifi, channel: 1, hop_every: 1s, loss: 1     | contradict each other
      type: wifi, channel: 1, width_mhz: 40, secondary: below, loss: 1 | no room
      type: ble, loss: 1, on_for: 1s                     | needs the key 'off_for'
      type: ble, loss: 1, from: 2s, until: 1s            | until must be later than 'from'
      """)
  void aBadInterfererIsRefusedAtItsLine(String keys, String message) {
    assertThatThrownBy(() -> of("{" + keys + "}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("scenario:2: ")
        .hasMessageContaining(message);
  }

  @Test
  void aSwellPeaksHalfWayThroughItsPeriod() throws IOException {
    Air air = of("{type: ble, loss: 0.8, swell_every: 40s}").open(1);
    assertThat(DoubleStream.of(0, 10, 20, 39.9, 60).map(seconds -> loss(air, 0, seconds)).toArray())
        .containsExactly(new double[] {0, 0.4, 0.8, 0, 0.8}, within(0.01));
  }

  @Test
  void aBandDriftsThereAndBack() throws IOException {
    Air air =
        of("{type: band, loss: 1, center_mhz: 2430, drift_to_mhz: 2470, drift_time: 100s}").open(1);
    assertThat(DoubleStream.of(0, 50, 100, 175).mapToObj(seconds -> lossy(air, seconds).toRanges()))
        .containsExactly("12", "22", "32", "17");
  }

  @Test
  void randomBurstsKeepTheirMeanShareAndStartAnywhere() throws IOException {
    Air air = of("{type: ble, loss: 1, on_for: 2s, off_for: 8s, timing: random}").open(1);
    int[] busy =
        IntStream.range(0, 50_000).filter(tenth -> loss(air, 0, tenth / 10.0) == 1).toArray();
    assertThat(busy.length).isCloseTo(10_000, within(400));
    assertThat(Arrays.stream(busy).map(tenth -> tenth / 10 % 10).distinct()).hasSize(10);
  }

  @Test
  void aSurveyHearsWhatReachesTheCentralAsOftenAsItCausesLoss() throws IOException {
    Air air =
        of("{type: band, channels: 3, loss: 0.5, level_dbm: -48}, {type: band, channels: 4, loss: 1, heard_by: peripheral}")
            .open(1);
    List<EnergySurvey> surveys =
        LongStream.range(0, 1000).mapToObj(second -> air.survey(second * 1_000_000)).toList();
    assertThat(surveys.stream().filter(survey -> survey.energyDbm(3).orElseThrow() == -48))
        .hasSizeBetween(450, 550);
    assertThat(surveys).allMatch(survey -> survey.energyDbm(4).orElseThrow() == -95);
  }
}
