package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drops and first tries mean the same on every link, and read back from recordings. */
class DropsIT {
  private static final List<String> ONE_RUN = List.of("--policy", "noafh", "--seeds", "1");

  @TempDir Path folder;
  private final HastenedClock clock = new HastenedClock(40);

  private Path scenario(String interferer) throws IOException {
    return Files.writeString(
        folder.resolve("air.yaml"), "duration: 60s\ninterferers: [" + interferer + "]");
  }

  private static JsonNode recorded(Path trace) {
    return Afh.run("compare", "--trace", trace, ONE_RUN, "--format", "json")
        .succeeded()
        .json()
        .at("/sources/0/recorded");
  }

  private Path converted(Path trace) {
    Path copy = folder.resolve("converted.csv");
    Afh.run("trace", "convert", trace, copy).succeeded();
    return copy;
  }

  @Test
  void deadAirCostsTheSameLiveAndSimulated() throws IOException {
    Path air = scenario("{type: all_channels, loss: 1, from: 20s}");
    JsonNode simulated = Afh.compare("--scenario", air, ONE_RUN).get(0);
    assertThat(Afh.mean(simulated, "delivered_share")).isCloseTo(1 / 3.0, within(0.002));
    try (Emulator board = new Emulator(clock, "--scenario", air, "--speed", 3)) {
      JsonNode live = live(board, "--duration", "60s");
      assertThat(Afh.mean(live, "pdr")).as("it sends little while it is down").isGreaterThan(0.6);
      for (String metric : List.of("delivered_share", "availability", "link_drops")) {
        assertThat(Afh.mean(live, metric))
            .as(metric)
            .isCloseTo(Afh.mean(simulated, metric), within(0.002));
      }
    }
  }

  private static JsonNode live(Emulator board, Object... more) {
    return Afh.run(
            board.clock,
            List.of("run", "--port", board.port(), "--peer", Emulator.PEER, "--policy", "noafh"),
            List.of(more),
            "--format",
            "json")
        .succeeded()
        .json()
        .at("/results/0");
  }

  @Test
  void aLiveDropReadsBack() throws IOException {
    Path air = scenario("{type: all_channels, loss: 1, from: 20s, until: 24100ms}");
    Path recording = folder.resolve("live.csv");
    try (Emulator board = new Emulator(clock, "--scenario", air, "--speed", 3)) {
      JsonNode live = live(board, "--duration", "2m", "--record", recording);
      assertThat(Afh.mean(live, "link_drops")).isEqualTo(1);
      assertThat(Afh.mean(live, "availability")).isLessThan(1 - 4.1 / 120);
      assertThat(recording).content().containsOnlyOnce(",supervision_timeout\n");
      assertReadsBack(recording, live, 0.001);
    }
  }

  @Test
  void aSimulatedRunsDropsReadBack() throws IOException {
    Path air =
        scenario(
            "{type: all_channels, loss: 0.5}, {type: all_channels, loss: 1, from: 2s, until: 8s}");
    JsonNode run =
        Afh.compare("--scenario", air, "--policy", "eafh", "--seeds", 1, "--record", folder).get(0);
    assertThat(Afh.mean(run, "link_drops")).isGreaterThan(1);
    assertReadsBack(folder.resolve("air.yaml_eafh_seed1.csv"), run, 1e-9);
  }

  private void assertReadsBack(Path recording, JsonNode run, double tolerance) {
    for (JsonNode recorded : List.of(recorded(recording), recorded(converted(recording)))) {
      for (String metric :
          List.of("pdr", "first_try_pdr", "link_drops", "availability", "delivered_share")) {
        assertThat(recorded.required(metric).doubleValue())
            .as(metric)
            .isCloseTo(Afh.mean(run, metric), within(tolerance));
      }
    }
  }

  @Test
  void theOrderOfTriesAndADropSurviveConversion() throws IOException {
    String text =
        """
        time_s,event,channel,tx,acked,map,interval_ms,drop,first_acked
        0,0,1,2,1,,20,,1
        0.02,1,2,2,1,,20,,0
        0.04,2,3,2,1,,20,,1
        0.06,3,4,1,1,,20,,
        0.1,3,4,0,0,,20,instant_passed,
        0.18,9,5,1,1,,20,,1
        """;
    Path trace = Files.writeString(folder.resolve("order.csv"), text);
    assertThat(converted(trace)).hasContent(text);
    JsonNode recorded = recorded(trace);
    assertThat(recorded.get("pdr").doubleValue()).isEqualTo(5 / 8.0);
    assertThat(recorded.get("first_try_pdr").doubleValue()).isEqualTo(3 / 4.0);
    assertThat(recorded.get("link_drops").doubleValue()).isEqualTo(1);
    assertThat(recorded.get("availability").doubleValue()).isEqualTo(0.5);
  }

  @Test
  void newCsvColumnsFollowThoseOfTheFirstRelease() {
    String csv =
        Afh.run("compare", "--scenario", "zigbee", ONE_RUN, "--format", "csv").succeeded().out();
    assertThat(csv)
        .contains(
            ",guessed_share_ci95,recorded_pdr,link,recorded_first_try_pdr,first_try_pdr,first_try_pdr_ci95,link_drops,link_drops_ci95,availability,availability_ci95,delivered_share,delivered_share_ci95");
    assertThat(csv.lines().map(line -> line.chars().filter(c -> c == ',').count()).distinct())
        .hasSize(1);
  }
}
