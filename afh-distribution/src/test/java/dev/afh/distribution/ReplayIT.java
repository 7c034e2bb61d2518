package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayIT {
  private static final String QOS_LAYOUT =
      "{time_ms},q,{_},{channel},{event},{crc_ok},{crc_error},{nak},{rx_timeout},{rssi_dbm}";

  @TempDir Path folder;

  /** Each seed's recording has its own order of Wi-Fi channels, so the two are paired by seed. */
  @ParameterizedTest
  @ValueSource(strings = {"constant-wifi", "slow-dynamics", "fast-dynamics", "residential"})
  void replayingARecordingOfNoAfhPredictsEafh(String scenario) throws IOException {
    int seeds = 4;
    Afh.compare("--scenario", scenario, "--policy", "noafh", "--seeds", seeds, "--record", folder);
    double simulated =
        Afh.mean(
            Afh.compare("--scenario", scenario, "--policy", "eafh", "--seeds", seeds).get(0),
            "pdr");
    double whole = 0;
    double thinned = 0;
    for (int seed = 1; seed <= seeds; seed++) {
      Path recording = folder.resolve(scenario + "_noafh_seed" + seed + ".csv");
      Random random = new Random(seed);
      Path lessATenth =
          Files.write(
              folder.resolve("thin.csv"),
              Files.readAllLines(recording).stream()
                  .filter(line -> line.startsWith("time") || random.nextInt(10) > 0)
                  .toList());
      JsonNode results =
          Afh.compare(
              "--trace", recording, "--trace", lessATenth, "--policy", "eafh", "--seeds", 5);
      whole += Afh.mean(results.get(0), "pdr") / seeds;
      thinned += Afh.mean(results.get(1), "pdr") / seeds;
      assertThat(Afh.mean(results.get(0), "guessed_share")).isLessThan(0.001);
    }
    assertThat(whole).isCloseTo(simulated, within(0.005));
    assertThat(thinned)
        .as("with a tenth of the reports missing")
        .isCloseTo(simulated, within(0.005));
  }

  @Test
  void aRecordingHoldsTheRunAndReplayWarnsWhereItHadChannelsExcluded() {
    JsonNode run =
        Afh.compare(
                "--scenario",
                "constant-wifi",
                "--policy",
                "eafh",
                "--seeds",
                1,
                "--set",
                "link.interval=7.5ms",
                "--record",
                folder)
            .get(0);
    Path recording = folder.resolve("constant-wifi_eafh_seed1.csv");
    JsonNode info = Afh.run("trace", "info", recording, "--format", "json").succeeded().json();
    assertThat(info.get("events").intValue()).isEqualTo(80_000);
    assertThat(info.get("missing_events").intValue()).isZero();
    assertThat(info.get("interval_ms").doubleValue()).isEqualTo(7.5);
    assertThat(info.get("pdr").doubleValue()).isEqualTo(Afh.mean(run, "pdr"));
    assertThat(info.get("map_updates").doubleValue())
        .isCloseTo(10 * Afh.mean(run, "updates_per_minute"), within(1.0));

    Afh.Outcome replay =
        Afh.run(
                "compare",
                "--trace",
                recording,
                "--policy",
                "noafh",
                "--seeds",
                1,
                "--format",
                "json")
            .succeeded();
    assertThat(replay.err()).contains("rest on no sample within 5 s");
    assertThat(replay.json().at("/results/0/events").intValue()).isEqualTo(80_000);
    assertThat(Afh.mean(replay.json().at("/results/0"), "guessed_share")).isBetween(0.2, 0.35);
  }

  @Test
  void theRealLogHasItsKnownFigures() {
    JsonNode info =
        Afh.run(
                "trace",
                "info",
                Prerequisites.recording("nrf-qos-rtt.log"),
                "--layout",
                QOS_LAYOUT,
                "--format",
                "json")
            .succeeded()
            .json();
    assertThat(
            Stream.of(
                    "events",
                    "interval_ms",
                    "channels_seen",
                    "transmitted",
                    "acknowledged",
                    "missing_events",
                    "holes")
                .map(key -> info.required(key).intValue()))
        .containsExactly(9999, 60, 37, 11_179, 6614, 1743, 1);
    assertThat(info.get("mean_channel_pdr").doubleValue()).isCloseTo(0.563, within(0.0005));
    assertThat(info.at("/channels/33/pdr").doubleValue()).isCloseTo(0.79, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({"noafh, 56, 37", "eafh, 98, 17", "pdr-exclusion, 99.4, 12"})
  void theRealLogReplaysAsInASeparateSimulation(String policy, double pdrPercent, double channels) {
    JsonNode result =
        Afh.compare(
                "--trace",
                Prerequisites.recording("nrf-qos-rtt.log"),
                "--layout",
                QOS_LAYOUT,
                "--policy",
                policy)
            .get(0);
    assertThat(100 * Afh.mean(result, "pdr")).isCloseTo(pdrPercent, within(0.5));
    assertThat(Afh.mean(result, "median_channels")).isCloseTo(channels, within(1.5));
  }
}
