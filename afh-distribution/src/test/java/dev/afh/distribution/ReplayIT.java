package dev.afh.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.io.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayIT {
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
    assertThat(replay.json().at("/sources/0/replay_caveat").asText())
        .contains("the loss is a guess", "keep all 37 channels on");
    assertThat(replay.json().at("/results/0/events").intValue()).isEqualTo(80_000);
    assertThat(Afh.mean(replay.json().at("/results/0"), "guessed_share")).isBetween(0.2, 0.35);
  }

  @Test
  void aCompressedTraceOnStandardInputConvertsAndReplaysBesideWhatWasRecorded() throws Exception {
    JsonNode run =
        Afh.compare(
                "--scenario", "two-bursts", "--policy", "eafh", "--seeds", 1, "--record", folder)
            .get(0);
    String afh = "gzip < two-bursts_eafh_seed1.csv | '" + Afh.LAUNCHER + "' ";
    assertThat(Afh.execute(folder, "sh", "-c", afh + "trace convert - -").succeeded().out())
        .isEqualTo(Files.readString(folder.resolve("two-bursts_eafh_seed1.csv")));
    assertThat(
            Afh.execute(
                    folder, "sh", "-c", afh + "compare --trace /dev/stdin --policy noafh --seeds 1")
                .succeeded()
                .out())
        .containsPattern(
            Text.format(
                "\\(as recorded\\) +%.2f +%.1f +%.1f ",
                100 * Afh.mean(run, "pdr"),
                Afh.mean(run, "median_channels"),
                Afh.mean(run, "updates_per_minute")));
  }

  @Test
  void theVerdictNamesARecordedDropThatNoLossExplains() throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.csv"),
            IntStream.range(0, 1000)
                .mapToObj(
                    event ->
                        20 * event
                            + ","
                            + event % 37
                            + ",1,1,"
                            + (event == 999 ? "supervision_timeout\n" : "\n"))
                .collect(joining("", "time_ms,channel,tx,acked,drop\n", "")));
    assertThat(Afh.run("compare", "--trace", trace).succeeded().out())
        .contains(
            "The recorded link dropped once, and the loss on its channels does not explain that");
  }

  @Test
  void convertingOntoTheInputIsRefused() throws IOException {
    Path trace = Files.writeString(folder.resolve("t.csv"), "time_s,channel,acked\n0,1,1\n");
    assertThat(Afh.run("trace", "convert", trace, folder.resolve("./t.csv")).code()).isEqualTo(2);
    assertThat(trace).hasContent("time_s,channel,acked\n0,1,1\n");
  }

  @Test
  void moreEventsThanTheHeapHoldsAreRefusedBeforeItRunsOut() throws Exception {
    Files.writeString(
        folder.resolve("big.csv"),
        IntStream.range(0, 1_000_000)
            .mapToObj(event -> event + ",1,1\n")
            .collect(joining("", "event,channel,acked\n", "")));
    Afh.Outcome outcome =
        Afh.execute(
            folder, "env", "AFH_JAVA_OPTS=-Xmx40m", Afh.LAUNCHER, "trace", "info", "big.csv");
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains("all that this heap has room for");
  }
}
