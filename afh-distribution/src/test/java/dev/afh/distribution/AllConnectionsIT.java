package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.io.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code connection: all}, and the recordings of several peripherals that it reads. */
class AllConnectionsIT {
  private static final List<String> QUICK =
      List.of("--connection=all", "--policy=noafh", "--seeds=2", "--format=json");

  @TempDir Path folder;

  /** The rows of a link that hops over the channels in turn, and loses what the test says. */
  private static String rows(
      String name, int startSeconds, int intervalMillis, int events, IntPredicate isLost) {
    return IntStream.range(0, events)
        .mapToObj(
            event ->
                Text.format(
                    "%d,%d,%d,%d,%s\n",
                    1000L * startSeconds + (long) event * intervalMillis,
                    event,
                    event % 37,
                    isLost.test(event) ? 0 : 1,
                    name))
        .collect(Collectors.joining());
  }

  private static String clean(String name, int events) {
    return rows(name, 0, 20, events, event -> false);
  }

  private Path trace(String... rows) throws IOException {
    return Files.writeString(
        folder.resolve("t.csv"),
        "time_ms,event,channel,acked,connection\n" + String.join("", rows));
  }

  /** The late one is there from 20 s to 50 s, and loses every other packet in its second half. */
  private Path earlyAndLate() throws IOException {
    return trace(
        rows("late", 120, 40, 750, event -> event >= 375 && event % 2 == 0),
        rows("early", 100, 20, 2000, event -> false),
        rows("brief", 0, 20, 5, event -> false));
  }

  private static Afh.Outcome replay(Path file, Object... flags) {
    return Afh.run("compare", "--trace", file, QUICK, List.of(flags));
  }

  private static double firstTry(JsonNode json, int peripheral) {
    return Afh.mean(json.at("/results/0/peripherals/" + peripheral), "first_try_pdr");
  }

  @Test
  void eachConnectionHasItsOwnIntervalTimeAndAir() throws IOException {
    Afh.Outcome outcome = replay(earlyAndLate()).succeeded();
    assertThat(outcome.err())
        .contains("too short to fit, and are left out: 'brief'")
        .doesNotContain("do not fit");
    JsonNode source = outcome.json().at("/sources/0");
    assertThat(source.get("connection").asText()).isEqualTo("all");
    assertThat(source.get("peripherals").findValuesAsText("name")).containsExactly("early", "late");
    assertThat(source.get("peripherals").findValuesAsText("interval"))
        .containsExactly("20ms", "40ms");
    assertThat(source.get("peripherals").findValuesAsText("start")).containsExactly("0s", "20s");
    assertThat(source.get("peripherals").findValuesAsText("duration"))
        .containsExactly("40s", "30s");
    assertThat(outcome.json().at("/sources/0/recorded/pdr").doubleValue())
        .isCloseTo(1 - 187 / 2750.0, within(1e-6));
    assertThat(firstTry(outcome.json(), 0)).isGreaterThan(0.995);
    assertThat(firstTry(outcome.json(), 1)).isCloseTo(0.75, within(0.05));
  }

  @Test
  void aDurationShortensTheWhole() throws IOException {
    JsonNode json = replay(earlyAndLate(), "--duration=34s").succeeded().json();
    assertThat(json.at("/sources/0/peripherals").findValuesAsText("duration"))
        .containsExactly("34s", "14s");
    assertThat(firstTry(json, 1)).as("its loss starts at 35 s").isGreaterThan(0.97);
    assertThat(replay(earlyAndLate(), "--duration=10s").succeeded().err())
        .contains("left out: 'late'");
  }

  @Test
  void keysAndInterferersReachAConnectionByItsName() throws IOException {
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            "peripherals: [{name: early, interferers: [{type: all_channels, loss: 0.3}]}]");
    JsonNode json =
        replay(earlyAndLate(), experiment, "--set=late.interval=80ms", "--set=link.interval=10ms")
            .succeeded()
            .json();
    assertThat(json.at("/sources/0/peripherals").findValuesAsText("interval"))
        .containsExactly("20ms", "80ms");
    assertThat(firstTry(json, 0)).isCloseTo(0.7, within(0.04));
    assertThat(replay(earlyAndLate(), "--set=lat.phy=2M").err()).contains("did you mean 'late'?");
    assertThat(replay(trace(clean("other", 99)), experiment).err())
        .contains("e.yaml:1", "unknown connection 'early'. Choose from: other");
  }

  @Test
  void theFitnessIsThatOfTheWorstConnection() throws IOException {
    JsonNode source =
        replay(trace(clean("long", 2000), clean("short", 100))).succeeded().json().at("/sources/0");
    assertThat(source.get("replay_fitness").asText()).isEqualTo("poor");
    assertThat(source.get("replay_caveat").asText()).contains("'short'", "only 100 samples");
  }

  @Test
  void aChannelThatOnlyOneLinkMissedIsNoSignOfLoss() throws IOException {
    String slow = clean("slow", 2000).replaceAll("(?m)^\\d+,\\d+,(5|17|30),.*\n", "");
    assertThat(firstTry(replay(trace(clean("fast", 2000), slow)).succeeded().json(), 1))
        .isGreaterThan(0.995);
    assertThat(firstTry(replay(trace(slow)).succeeded().json(), 0))
        .as("where the central never went")
        .isLessThan(0.99);
  }

  @Test
  void aConnectionThatIsCalledAllComesFirst() throws IOException {
    JsonNode result =
        replay(trace(clean("other", 200), clean("all", 100))).succeeded().json().at("/results/0");
    assertThat(result.get("events").intValue()).as("in two runs").isEqualTo(2 * 100);
    assertThat(result.path("peripherals")).isEmpty();
  }

  @Test
  void aFileThatNamesNoConnectionIsOnePeripheral() throws IOException {
    Path file = trace(clean("", 100));
    assertThat(
            replay(file).succeeded().json().at("/results/0/peripherals").findValuesAsText("name"))
        .containsExactly("peripheral");
    Afh.run("trace", "info", file, "--connection=all").succeeded();
  }

  @Test
  void whatCannotBeReplayedTogetherIsRefused() throws IOException {
    assertThat(
            replay(
                    trace(
                        IntStream.range(0, 65)
                            .mapToObj(number -> clean("c" + number, 20))
                            .toArray(String[]::new)))
                .err())
        .contains("has 65 connections to replay");
    assertThat(replay(trace(clean("a", 19))).err()).contains("record for longer");
    assertThat(replay(trace(clean("a", 20), rows("b", 3_000_000, 20, 20, event -> false))).err())
        .contains("'b' starts over 31 days after the first");
    assertThat(Afh.run("trace", "info", earlyAndLate(), "--connection=all").err())
        .contains("takes one connection", "'early'");
    assertThat(Afh.run("compare", "--trace", earlyAndLate(), "--policy=noafh", "--seeds=1").err())
        .contains("--connection chooses another, or all");
  }

  @ParameterizedTest
  @ValueSource(strings = {"noafh", "pdr-exclusion"})
  void aRecordedComparisonGivesEachPeerItsOwnLossAgain(String policy) throws IOException {
    Files.writeString(
        folder.resolve("quiet.yaml"), "duration: 2m\nbackground_loss: 0\ninterferers: []");
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        sources: [quiet.yaml]
        peripherals:
          - {name: 'far, "odd"', interferers: [{type: wifi, channel: 11, loss: 0.6}]}
          - {name: near, link: {anchor_offset: 0.5ms}}
        """);
    Afh.compare(experiment, "--policy", policy, "--seeds=1", "--record", folder.resolve("runs"));
    JsonNode truth = Afh.compare(experiment, "--policy=noafh", "--seeds=2").at("/0/peripherals");
    JsonNode json =
        replay(folder.resolve("runs/quiet.yaml_" + policy + "_seed1.csv")).succeeded().json();
    assertThat(Afh.mean(truth.get(0), "skipped_share")).isPositive();
    assertThat(json.at("/results/0/peripherals").findValuesAsText("name"))
        .containsExactly("far, \"odd\"", "near");
    assertThat(firstTry(json, 0)).isCloseTo(Afh.mean(truth.get(0), "first_try_pdr"), within(0.07));
    assertThat(firstTry(json, 1)).isGreaterThan(0.99);
  }

  @Test
  void aRecordedDropIsOnItsOwnLink() throws IOException {
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        sources: [even-loss]
        duration: 20s
        peripherals:
          - {name: "@weak", link: {supervision_timeout: 100ms}, interferers: [{type: all_channels, loss: 0.6}]}
          - {name: sound}
        """);
    JsonNode result =
        Afh.compare(experiment, "--policy=noafh", "--seeds=1", "--record", folder.resolve("runs"))
            .get(0);
    assertThat(
            Files.readAllLines(folder.resolve("runs/even-loss_noafh_seed1.csv")).stream()
                .filter(row -> row.contains("supervision_timeout")))
        .isNotEmpty()
        .hasSize((int) Afh.mean(result, "link_drops"))
        .allMatch(row -> row.contains(",'@weak,"));
  }
}
