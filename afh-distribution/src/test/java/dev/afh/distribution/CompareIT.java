package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareIT {
  @TempDir Path folder;

  @Test
  void withoutArgumentsItComparesOnThePapersFourScenarios() {
    JsonNode results = Afh.compare();
    assertThat(results.findValuesAsText("source").stream().distinct())
        .containsExactly("constant-wifi", "slow-dynamics", "fast-dynamics", "residential");
    assertThat(results.findValuesAsText("policy").stream().distinct())
        .containsExactly("noafh", "pdr-exclusion", "eafh", "spectrum", "oracle");
    assertThat(results)
        .allSatisfy(
            result -> {
              assertThat(result.get("runs").intValue()).isEqualTo(20);
              assertThat(result.get("events").intValue()).isEqualTo(600_000);
              assertThat(result.get("metrics").fieldNames())
                  .toIterable()
                  .contains(
                      "pdr",
                      "updates_per_minute",
                      "control_overhead",
                      "total_overhead",
                      "median_channels",
                      "mean_channels",
                      "min_channels",
                      "longest_outage_ms",
                      "instants_passed",
                      "supervision_timeouts");
              assertThat(result.at("/metrics/pdr/ci95").doubleValue()).isBetween(1e-6, 0.01);
            });
  }

  /** The table, the JSON and the CSV of one comparison. */
  private List<String> outputsWith(int threads) throws IOException {
    Path out = folder.resolve("threads-" + threads);
    return List.of(
        Afh.run("compare", "--duration=1m", "--threads", threads, "--out", out).succeeded().out(),
        Files.readString(out.resolve("results.json")),
        Files.readString(out.resolve("results.csv")));
  }

  @Test
  void theBytesDoNotDependOnTheThreads() throws IOException {
    assertThat(outputsWith(1))
        .allMatch(output -> output.contains("pdr-exclusion"))
        .isEqualTo(outputsWith(2))
        .isEqualTo(outputsWith(13));
  }

  @Test
  void flagsOverrideTheFileWhosePathsAreRelativeToIt() throws IOException {
    Files.writeString(
        folder.resolve("mine.yaml"), Afh.run("scenarios", "fast-dynamics").succeeded().out());
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        sources:
          - scenario: mine.yaml
          - scenario: fast-dynamics
        policies:
          - {id: eafh, label: long, settings: {preset: dcoss, base_exclusion: 4s}}
        link: {interval: 10ms, min_channels: 9}
        seeds: 20
        duration: 1m
        """);
    JsonNode json =
        Afh.run(
                "compare",
                experiment,
                "--seeds",
                1,
                "--set",
                "link.min_channels=12",
                "--out",
                folder.resolve("out"),
                "--format",
                "json")
            .succeeded()
            .json();
    assertThat(json.at("/results/0/events").intValue()).isEqualTo(6000);
    assertThat(json.at("/results/0/metrics"))
        .as("a printed scenario is the built-in one")
        .isEqualTo(json.at("/results/1/metrics"));
    assertThat(json.at("/results/0/metrics/pdr/ci95").isNull()).isTrue();
    assertThat(json.at("/sources/0/link/min_channels").intValue()).isEqualTo(12);
    assertThat(json.at("/sources/0/sha256").asText())
        .isEqualTo(
            Hashing.sha256().hashBytes(Files.readAllBytes(folder.resolve("mine.yaml"))).toString());
    assertThat(json.at("/policies/0/effective_settings").toString())
        .contains("\"exclusion_threshold\":0.95", "\"base_exclusion\":\"4s\"");
    assertThat(new ObjectMapper().readTree(folder.resolve("out/results.json").toFile()))
        .isEqualTo(json);
    assertThat(folder.resolve("out/results.csv"))
        .content()
        .hasLineCount(3)
        .contains(json.at("/results/0/metrics/pdr/mean").asText());
  }

  @Test
  void sourcesKeepTheOrderOfTheirFlags() throws IOException {
    Path trace =
        Files.writeString(folder.resolve("t.csv"), "time_s,channel,acked\n0,1,1\n0.02,2,1\n");
    assertThat(
            Afh.compare(
                    "--scenario",
                    "two-bursts",
                    "--trace",
                    trace,
                    "--scenario",
                    "residential",
                    "--policy",
                    "noafh",
                    "--seeds",
                    1)
                .findValuesAsText("source"))
        .containsExactly("two-bursts", "t.csv", "residential");
  }

  @Test
  void aFloorOfFifteenAndAMaskHoldForEveryPolicyWithoutCorrection() throws IOException {
    Path sameChip =
        Files.writeString(
            folder.resolve("same-chip.yaml"),
            "interferers: [{type: all_channels, loss: 1, on_for: 2s, off_for: 8s}]");
    List<String> policies = Afh.everyPolicy();
    assertThat(
            Afh.compare(
                "--scenario",
                "heavy-wifi",
                "--scenario",
                sameChip,
                policies,
                "--seeds",
                3,
                "--set",
                "link.min_channels=15",
                "--set",
                "link.blocked_wifi_channels=11"))
        .hasSize(2 * policies.size())
        .allSatisfy(
            result -> {
              assertThat(Afh.mean(result, "min_channels")).isGreaterThanOrEqualTo(15);
              assertThat(Afh.mean(result, "mean_channels")).isLessThanOrEqualTo(26);
              assertThat(Afh.mean(result, "map_corrections")).isZero();
            });
  }

  @Test
  void labelsStayText() throws IOException {
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            "{policies: [{id: noafh, label: \"=1+1,\\e[2J../x\"}], sources: [residential], seeds: 1, duration: 1s}");
    assertThat(Afh.run("compare", experiment, "--format", "csv").out())
        .contains(",\"'=1+1,\\u001b[2J../x\",");
    assertThat(Afh.run("compare", experiment, "--record", folder.resolve("runs")).out())
        .contains("=1+1,\\u001b[2J")
        .doesNotContain("\u001b");
    assertThat(folder.resolve("runs").toFile().list())
        .containsExactly("residential_1-1-2J..-x_seed1.csv");
  }

  @Test
  void progressShowsOnATerminalOnly() throws Exception {
    Prerequisites.program("script", "bsdutils");
    String command =
        "TERM=xterm '"
            + Afh.LAUNCHER
            + "' compare --duration 1m --policy noafh --format csv > results.csv";
    assertThat(Afh.execute(folder, "script", "-qec", command, "/dev/null").succeeded().out())
        .contains("80 of 80 runs")
        .endsWith("\r\u001B[J");
    assertThat(folder.resolve("results.csv")).content().hasLineCount(5);
    assertThat(Afh.execute(folder, "sh", "-c", command).succeeded().err()).isEmpty();
  }
}
