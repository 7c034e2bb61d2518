package dev.afh.runtime.source.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.Air;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreeRunningTest {
  private static final long RUN_MICROS = 600_000_000;

  @TempDir Path folder;

  private Scenario of(String keys) throws IOException {
    return Fixtures.scenario(folder, "background_loss: 0\ninterferers: [{loss: 1, " + keys + "}]");
  }

  private static double lossAtEvents(Air air, long intervalMicros) {
    return LongStream.range(0, RUN_MICROS / intervalMicros)
        .mapToDouble(event -> air.loss(0, event * intervalMicros))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      type: ble, on_for: 1ms, off_for: 19ms                 | 20   | 0.05
      type: ble, on_for: 19ms, off_for: 1ms                 | 20   | 0.95
      type: ble, on_for: 1ms, off_for: 19ms, timing: random | 20   | 0.05
      type: ble, on_for: 1ms, off_for: 9999ms               | 20   | 0.0001
      type: ble, on_for: 1s, off_for: 1s                    | 2000 | 0.5
      type: ble, swell_every: 10ms                          | 20   | 0.5
      type: band, center_mhz: 2404, drift_to_mhz: 2444, drift_time: 10ms, half_width_mhz: 10, skirt_mhz: 0 | 20 | 0.25
      """)
  void eventsMeetAFastInterfererAsOftenAsItIsOn(String keys, long intervalMillis, double share)
      throws IOException {
    Scenario scenario = of(keys);
    double mean =
        LongStream.rangeClosed(1, 60)
            .mapToDouble(seed -> lossAtEvents(scenario.open(seed), 1000 * intervalMillis))
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(share, within(0.35 * Math.min(share, 1 - share)));
  }

  @Test
  void driftTakesEverySingleRunThroughTheCycle() throws IOException {
    Scenario scenario = of("type: ble, on_for: 1ms, off_for: 19ms");
    assertThat(
            LongStream.rangeClosed(1, 20)
                .mapToObj(seed -> lossAtEvents(scenario.open(seed), 20_000)))
        .allSatisfy(loss -> assertThat(loss).isBetween(0.025, 0.075));
  }

  @Test
  void fastHopsFallBetweenEvents() throws IOException {
    Air air = of("type: wifi, hop_every: 20ms").open(1);
    assertThat(LongStream.range(1, 1000).map(event -> air.steadyUntilMicros(event * 20_000)))
        .filteredOn(hopMicros -> hopMicros % 20_000 == 0)
        .hasSizeLessThan(5);
  }

  @Test
  void aFastInterfererKeepsToItsSchedule() throws IOException {
    Air air = of("type: ble, on_for: 19ms, off_for: 1ms, from: 3s, until: 5s").open(1);
    assertThat(LongStream.range(0, 8000).filter(millis -> air.loss(0, millis * 1000) == 1))
        .hasSizeBetween(1870, 1910)
        .allMatch(millis -> millis >= 3000 && millis < 5000);
  }
}
