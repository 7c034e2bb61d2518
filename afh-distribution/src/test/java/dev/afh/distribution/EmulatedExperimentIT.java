package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code afh emulate --experiment}. */
class EmulatedExperimentIT {
  private static final int EVENT_COLUMN = 1;
  private static final int ACKED_COLUMN = 4;

  @TempDir Path folder;
  private final HastenedClock clock = new HastenedClock(10);

  /** In air without loss. */
  private Path experiment(String lines) throws IOException {
    Files.writeString(
        folder.resolve("quiet.yaml"), "duration: 5m\nbackground_loss: 0\ninterferers: []\n");
    return Files.writeString(
        folder.resolve("e.yaml"),
        "sources: [quiet.yaml, zigbee]\npolicies: [not-installed]\n" + lines);
  }

  private JsonNode run(Emulator board, Object... flags) {
    return Afh.run(clock, board.suggestedRun(), "--policy=noafh", "--format=json", List.of(flags))
        .succeeded()
        .json();
  }

  @Test
  void eachPeripheralHasItsNameAndAirAndItsRecordingsReplayThem() throws IOException {
    Path experiment =
        experiment(
            """
        link: {supervision_timeout: 6s}
        peripherals:
          - {name: mouse, link: {interval: 7.5ms, peripheral_latency: 9}}
          - {name: "far sensor of the café éé", interferers: [{type: all_channels, loss: 0.2}]}
        """);
    Path recording = folder.resolve("live.csv");
    Path capture = folder.resolve("live.btsnoop");
    try (Emulator board = new Emulator(clock, "--experiment", experiment, "--speed", 2)) {
      assertThat(board.log())
          .contains(
              "takes the first of these sources",
              "as its host decides them: supervision_timeout, interval, peripheral_latency",
              "C0:00:00:00:00:02  far sensor of the café éé");
      assertThat(Afh.run(clock, "scan", "--port", board.port()).succeeded().out())
          .contains("mouse\n", "far sensor of the café é\n");
      JsonNode live = run(board, "--duration=40s", "--record", recording, "--snoop", capture);
      assertThat(Afh.mean(live.at("/results/0"), "pdr")).as("it never sleeps").isEqualTo(1);
      assertThat(Afh.mean(live.at("/results/1"), "first_try_pdr")).isCloseTo(0.8, within(0.05));
      assertThat(live.findValues("missing_events")).allMatch(count -> count.intValue() == 0);
    }
    for (Path file : List.of(recording, capture)) {
      JsonNode json =
          Afh.run(
                  "compare",
                  "--trace",
                  file,
                  "--connection=all",
                  "--policy=noafh",
                  "--seeds=2",
                  "--format=json")
              .succeeded()
              .json();
      assertThat(json.at("/sources/0/peripherals/1/start").asText()).isNotIn("", "0s");
      JsonNode replayed = json.at("/results/0/peripherals");
      assertThat(replayed.at("/0/name").asText()).isEqualTo(Emulator.PEER);
      assertThat(Afh.mean(replayed.get(0), "first_try_pdr")).isGreaterThan(0.995);
      assertThat(Afh.mean(replayed.get(1), "first_try_pdr")).isCloseTo(0.8, within(0.06));
    }
    try (Emulator board = new Emulator("--trace", recording, "--connection=all")) {
      assertThat(board.suggestedRun()).endsWith(Emulator.PEER, "C0:00:00:00:00:02");
    }
  }

  @ParameterizedTest
  @CsvSource({"10-19, 20-29, 6, 1", "10-19, 20-29, 15, 0", "0-9, 0-9, 6, 0"})
  void peersWithDifferentBadBandsGetOneWarning(String second, String third, int floor, int warnings)
      throws IOException {
    Path experiment =
        experiment(
            """
        peripherals:
          - {name: a, interferers: [{type: band, channels: 0-9, loss: 0.5}]}
          - {name: b, interferers: [{type: band, channels: %s, loss: 0.5}]}
          - {name: c, interferers: [{type: band, channels: %s, loss: 0.5}]}
        """
                .formatted(second, third));
    try (Emulator board = new Emulator(clock, "--experiment", experiment)) {
      String err =
          Afh.run(clock, board.suggestedRun(), "--duration=30s", "--set=link.min_channels=" + floor)
              .succeeded()
              .err();
      assertThat(err.lines().filter(line -> line.contains("raise link.min_channels")))
          .hasSize(warnings);
    }
  }

  /** Runs until each peripheral has been up for 5 s, which is when it asks for an interval. */
  private JsonNode runUntilAllAreUp(int peripherals, Object... boardFlags) {
    try (Emulator board = new Emulator(clock, "--experiment", List.of(boardFlags));
        Afh.Running run =
            Afh.Running.displayed(
                clock,
                board.suggestedRun(),
                "--policy=noafh",
                "--format=json",
                "--record",
                folder.resolve("live.csv"))) {
      run.awaitErr("asked for an interval", peripherals);
      return run.interrupt().succeeded().json();
    }
  }

  /** A column of a peripheral's recorded events, from the 20th before its last. */
  private List<Integer> lateValues(int peripheral, int column) throws IOException {
    List<Integer> values =
        Files.readAllLines(folder.resolve("live.csv")).stream()
            .filter(row -> row.contains("C0:00:00:00:00:0" + peripheral))
            .map(row -> Integer.parseInt(Splitter.on(',').splitToList(row).get(column)))
            .toList();
    return values.subList(values.size() - 20, values.size());
  }

  @Test
  void linksInOnePlaceTakeTurnsAndLoseNothing() throws IOException {
    JsonNode live =
        runUntilAllAreUp(
            3, experiment("peripherals: [{name: tag, count: 3}]"), "--set=tag-2.anchor_offset=0s");
    for (int tag = 1; tag <= 3; tag++) {
      List<Integer> counters = lateValues(tag, EVENT_COLUMN);
      assertThat(counters.get(1) - counters.get(0)).isEqualTo(tag < 3 ? 2 : 1);
      assertThat(Afh.mean(live.get("results").get(tag - 1), "pdr")).isEqualTo(1);
    }
  }

  @Test
  void aFullQueueIsBrokenOffForTheNextLink() throws IOException {
    runUntilAllAreUp(
        2,
        experiment("peripherals: [{name: a}, {name: b, link: {anchor_offset: 5ms}}]"),
        "--set=link.payload_bytes=27",
        "--set=link.send_every=0s");
    // An exchange takes 676 µs. One link has 5 ms less the changeover, and the other 15 ms.
    assertThat(lateValues(1, ACKED_COLUMN)).contains(7);
    assertThat(lateValues(2, ACKED_COLUMN)).contains(21);
  }

  @Test
  void theSuggestedRunHoldsSixtyFour() throws IOException {
    JsonNode live = runUntilAllAreUp(64, experiment("peripherals: [{name: tag, count: 64}]"));
    assertThat(live.findValues("missing_events"))
        .hasSize(64)
        .allMatch(count -> count.intValue() == 0);
  }

  @Test
  void withoutPeripheralsItServesTheOneLinkInTheAirOfTheFlag() throws IOException {
    try (Emulator board =
        new Emulator(
            clock, "--experiment", experiment("link: {interval: 1s}"), "--scenario=heavy-wifi")) {
      assertThat(board.log()).doesNotContain("takes the first");
      JsonNode results = run(board, "--duration=5s").get("results");
      assertThat(results).hasSize(1);
      assertThat(Afh.mean(results.get(0), "pdr")).isLessThan(0.95);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--peripherals=2 | the experiment lists the peripherals",
        "--set=lnk.phy=2M | did you mean 'link'?",
        "--set=mouse.min_channels=9 | is the central's"
      })
  void aFlagThatDoesNotSuitTheExperimentIsRefused(String flag, String message) throws IOException {
    Afh.Outcome outcome =
        Afh.run(
            "emulate",
            "--listen=0",
            "--experiment",
            experiment("peripherals: [{name: mouse}]"),
            flag);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }
}
