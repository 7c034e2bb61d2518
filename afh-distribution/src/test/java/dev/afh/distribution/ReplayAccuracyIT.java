package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.base.Suppliers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replay, where the answer is known. It prints the figures of docs/replay.md. */
class ReplayAccuracyIT {
  private static final int SEED = 11;
  private static final List<String> POLICIES = List.of("pdr-exclusion", "eafh", "spectrum");
  private static final List<String> SCENARIOS =
      List.of(
          "constant-wifi",
          "slow-dynamics",
          "fast-dynamics",
          "residential",
          "one-off-wifi",
          "two-bursts",
          "heavy-wifi",
          "ble-coexistence",
          "two-access-points",
          "wide-wifi",
          "zigbee",
          "microwave-oven",
          "walking",
          "short-bursts",
          "drifting-fade",
          "blackouts",
          "even-loss");
  private static final Supplier<double[]> TRUTH =
      Suppliers.memoize(() -> RecordedTruth.pdr(SCENARIOS, POLICIES, SEED));

  @TempDir Path folder;

  /**
   * Errors in points of PDR; {@code reversed} counts pairs of policies 0.3 points apart or more.
   */
  private record Accuracy(double meanError, double worstError, double coverage, int reversed) {}

  private static List<String> flags(String flag, List<?> values) {
    return values.stream().map(value -> flag + "=" + value).toList();
  }

  private Accuracy replay(List<String> scenarios, String recorder, double[] truth) {
    Afh.compare(
        flags("--scenario", scenarios),
        "--policy",
        recorder,
        "--seeds",
        1,
        "--first-seed",
        SEED,
        "--record",
        folder);
    List<Path> recordings =
        scenarios.stream()
            .map(
                name ->
                    folder.resolve(
                        Path.of(name).getFileName() + "_" + recorder + "_seed" + SEED + ".csv"))
            .toList();
    JsonNode results =
        WarmAfh.json(WarmAfh.sources("trace", recordings) + ", policies: " + POLICIES)
            .get("results");
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    int covered = 0;
    int reversed = 0;
    for (int i = 0; i < truth.length; i++) {
      double pdr = Afh.mean(results.get(i), "pdr");
      errors.accept(100 * Math.abs(pdr - truth[i]));
      covered +=
          Math.abs(pdr - truth[i]) <= results.get(i).at("/metrics/pdr/ci95").doubleValue() ? 1 : 0;
      int first = i - i % POLICIES.size();
      for (int other = first; other < first + POLICIES.size(); other++) {
        reversed +=
            truth[i] - truth[other] >= 0.003 && pdr <= Afh.mean(results.get(other), "pdr") ? 1 : 0;
      }
    }
    Accuracy accuracy =
        new Accuracy(
            errors.getAverage(), errors.getMax(), (double) covered / truth.length, reversed);
    System.out.println(
        scenarios.get(0) + " and others, recorded under " + recorder + ": " + accuracy);
    return accuracy;
  }

  @ParameterizedTest
  @CsvSource({"noafh, 0.08", "spectrum, 0.12", "eafh, 0.12"})
  void theBuiltInScenarios(String recorder, double points) {
    Accuracy accuracy = replay(SCENARIOS, recorder, TRUTH.get());
    assertThat(accuracy.meanError).isLessThan(points);
    assertThat(accuracy.coverage).isGreaterThanOrEqualTo(0.85);
    assertThat(accuracy.reversed).isZero();
  }

  @Test
  void lossTablesMeasuredInBuildings() throws IOException {
    List<String> tables;
    try (Stream<Path> files = Files.list(Prerequisites.recording("measured"))) {
      tables = files.map(Path::toString).filter(name -> name.endsWith(".csv")).sorted().toList();
    }
    assertThat(replay(tables, "noafh", RecordedTruth.pdr(tables, POLICIES, SEED)).coverage)
        .isGreaterThanOrEqualTo(0.85);
  }

  @Test
  void underEvenLossNothingIsGained() throws IOException {
    List<Path> recordings = new ArrayList<>();
    double[] losses =
        DoubleStream.of(0.01, 0.03, 0.05, 0.1, 0.2)
            .flatMap(loss -> DoubleStream.of(loss, loss, loss, loss))
            .toArray();
    for (int i = 0; i < losses.length; i++) {
      Path scenario =
          Files.writeString(
              folder.resolve("even" + i), "{background_loss: " + losses[i] + ", interferers: []}");
      Afh.compare(
          "--scenario",
          scenario,
          "--duration",
          List.of("1m", "2m", "5m", "10m").get(i % 4),
          "--policy",
          "noafh",
          "--seeds",
          1,
          "--first-seed",
          i,
          "--record",
          folder);
      recordings.add(folder.resolve("even" + i + "_noafh_seed" + i + ".csv"));
    }
    JsonNode results = assertNothingIsGained(recordings);
    int policies = 1 + POLICIES.size();
    long covered =
        IntStream.range(0, results.size())
            .filter(
                i ->
                    Math.abs(Afh.mean(results.get(i), "pdr") - (1 - losses[i / policies]))
                        <= results.get(i).at("/metrics/pdr/ci95").doubleValue())
            .count();
    assertThat((double) covered / results.size()).isGreaterThanOrEqualTo(0.85);
  }

  @Test
  void onARealLogWithItsChannelsShuffledNothingIsGained() throws IOException {
    List<List<String>> rows =
        Afh.run(
                "trace",
                "convert",
                Prerequisites.recording("nrf-qos-rtt.log"),
                "-",
                "--layout",
                RecordingsIT.QOS_LAYOUT)
            .succeeded()
            .out()
            .lines()
            .<List<String>>map(line -> new ArrayList<>(Splitter.on(',').splitToList(line)))
            .toList();
    int column = rows.get(0).indexOf("channel");
    List<String> channels =
        new ArrayList<>(rows.stream().skip(1).map(row -> row.get(column)).toList());
    List<Path> recordings = new ArrayList<>();
    for (int seed = 0; seed < 20; seed++) {
      Collections.shuffle(channels, new Random(seed));
      for (int row = 1; row < rows.size(); row++) {
        rows.get(row).set(column, channels.get(row - 1));
      }
      recordings.add(
          Files.write(
              folder.resolve(seed + ".csv"),
              rows.stream().map(row -> String.join(",", row)).toList()));
    }
    assertNothingIsGained(recordings);
  }

  private static JsonNode assertNothingIsGained(List<Path> recordings) {
    JsonNode json =
        WarmAfh.json(
            WarmAfh.sources("trace", recordings)
                + ", policies: [noafh, "
                + String.join(", ", POLICIES)
                + "]");
    JsonNode results = json.get("results");
    int policies = 1 + POLICIES.size();
    for (int policy = 1; policy < policies; policy++) {
      DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
      for (int noafh = 0; noafh < results.size(); noafh += policies) {
        gains.accept(
            100
                * (Afh.mean(results.get(noafh + policy), "pdr")
                    - Afh.mean(results.get(noafh), "pdr")));
      }
      System.out.println(
          "gains of " + POLICIES.get(policy - 1) + ", where there are none: " + gains);
      assertThat(gains.getAverage()).isLessThanOrEqualTo(0.1);
      assertThat(gains.getMax()).isLessThanOrEqualTo(0.3);
    }
    List<JsonNode> clear = json.get("verdicts").findValues("clear");
    assertThat(clear).hasSize(recordings.size());
    assertThat(clear.stream().filter(JsonNode::booleanValue))
        .hasSizeLessThanOrEqualTo(recordings.size() / 20);
    return results;
  }

  /** Zephyr's controller, on a simulated radio, without AFH and with the repaired eAFH firmware. */
  @ParameterizedTest
  @CsvSource({
    "idle_noafh.pcap.xz, 0.9227, 0.9874",
    "idle_noafh_truth.csv.xz, 0.9227, 0.9874",
    "data251_noafh.pcap.xz, 0.8284, 0.9878",
    "data251_noafh_truth.csv.xz, 0.8284, 0.9878"
  })
  void aRealControllersFirstTries(String recording, double noafh, double eafh) {
    JsonNode json =
        WarmAfh.json(
            WarmAfh.sources("trace", List.of(Prerequisites.recording("link-layer/" + recording)))
                + ", policies: [noafh, 'eafh:preset=firmware']");
    assertThat(json.at("/sources/0/replay_method").asText()).isEqualTo("hidden-markov-1");
    assertThat(json.at("/sources/0/recorded/first_try_pdr").doubleValue())
        .isCloseTo(noafh, within(0.0002));
    assertThat(Afh.mean(json.at("/results/0"), "first_try_pdr")).isCloseTo(noafh, within(0.005));
    assertThat(Afh.mean(json.at("/results/1"), "first_try_pdr")).isCloseTo(eafh, within(0.003));
  }

  @Test
  void channelsThatACaptureNeverUsedLeaveNoClearWinner() {
    JsonNode json =
        Afh.run(
                "compare",
                "--trace",
                Prerequisites.recording("faults/avoided-channels.pcap"),
                "--format=json")
            .succeeded()
            .json();
    assertThat(Afh.mean(json.at("/results/0"), "pdr"))
        .isLessThanOrEqualTo(json.at("/sources/0/recorded/first_try_pdr").doubleValue());
    assertThat(json.at("/verdicts/0/best").isNull()).isTrue();
    JsonNode narrow =
        Afh.run("trace", "info", Prerequisites.recording("faults/narrow-map.pcap"), "--format=json")
            .succeeded()
            .json();
    assertThat(narrow.get("likely_wifi_channels")).isEmpty();
    assertThat(narrow.get("avoided_channels")).hasSize(30);
  }
}
