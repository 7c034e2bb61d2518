package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveFaultsIT {
  private static final String REPORT = "04 FF 0D 80";
  private static final String CLASSIFY = "01 14 20";

  private static final List<String> IMPATIENT =
      List.of("--policy", "noafh", "--set", "link.supervision_timeout=420ms");

  @TempDir Path folder;

  private static List<Object> run(Object port) {
    return List.of("run", "--port", port, "--peer", Emulator.PEER, "--format", "json");
  }

  private Emulator boardIn(String interferers, int speed) throws IOException {
    return new Emulator(
        "--speed",
        speed,
        "--scenario",
        Files.writeString(
            folder.resolve("s.yaml"), "{background_loss: 0, interferers: [" + interferers + "]}"));
  }

  private List<Object> policy(String onEvent) throws IOException {
    PluginJars.jar(
        folder.resolve("plugins/p.jar"),
        PluginJars.compile(
            folder,
            PluginJars.policy(
                "mine",
                onEvent,
                "static void nap(long millis) { try { Thread.sleep(millis); } catch (InterruptedException e) {} }")));
    return List.of("--plugins", folder.resolve("plugins"), "--policy", "mine");
  }

  private static void assertFails(Afh.Outcome outcome, String... message) {
    assertThat(outcome.code()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void splitBytesAndNoiseAndAHalfPacketBeforeTheFirstReply() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.splitsBytes = true;
      wire.toHost = FaultyWire.once("04 0E", hex -> "00 FF 2A 04 0E 04 04 FF 0D 80 01 00 " + hex);
      JsonNode json = Afh.run(run(wire.port()), "--duration", "6s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(300);
      assertThat(json.at("/sources/0/noise_bytes").intValue()).isZero();
    }
  }

  @Test
  void droppedReportsAreAGapAndNoLossAcrossTheCountersWrap() throws IOException {
    try (Emulator board = boardIn("", 20);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex -> {
            if (!hex.startsWith(REPORT)) {
              return hex;
            }
            int counter = Integer.parseInt(hex.substring(21, 23) + hex.substring(18, 20), 16);
            int shifted = counter + 65_400;
            return counter % 10 == 5 || counter == 136
                ? ""
                : hex.substring(0, 18)
                    + "%02X %02X".formatted(shifted & 0xFF, shifted >> 8 & 0xFF)
                    + hex.substring(23);
          };
      JsonNode json = Afh.run(run(wire.port()), "--duration", "10s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(449);
      assertThat(json.at("/sources/0/missing_events").intValue()).isEqualTo(51);
      assertThat(Afh.mean(json.at("/results/0"), "pdr")).isEqualTo(1);
    }
  }

  @Test
  void aByteLostFromACounterIsAMalformedEventAndNoLeapInTime() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          FaultyWire.once(
              REPORT + " 01 00 64 00", hex -> REPORT + " 01 00 00 22 01 01 00 00 00 00 00");
      JsonNode json = Afh.run(run(wire.port()), "--duration", "6s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(298);
      assertThat(json.at("/sources/0/missing_events").intValue()).isEqualTo(2);
      assertThat(json.at("/sources/0/malformed_events").intValue()).isPositive();
    }
  }

  @Test
  void aPeerThatHasNotConnectedByTheEndIsNamed() throws IOException {
    try (Emulator board = boardIn("", 10)) {
      Afh.Outcome outcome =
          Afh.run(run(board.port()), "--peer", "C0:00:00:00:00:09/random", "--duration", "2s");
      assertFails(outcome, "C0:00:00:00:00:09 had not connected", "afh scan");
      assertThat(outcome.json().at("/results/0/events").intValue()).isEqualTo(100);
    }
  }

  @Test
  void linksThatDropBeforeAnyReportEndTheRun() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1}", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost = hex -> hex.startsWith(REPORT) ? "" : hex;
      assertFails(
          Afh.run(run(wire.port()), "--duration", "2s"),
          "lost before any report",
          "move it closer");
    }
  }

  @Test
  void aRealBoardIsPacedByTheWallClockHoweverFastItsEventsCome() throws IOException {
    try (Emulator board = boardIn("", 20);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex -> hex.replace("01 AF", hex.startsWith("04 0E 0C 01 01 10") ? "01 12" : "01 AF");
      Afh.Outcome outcome;
      try (Afh.Running running =
          new Afh.Running(
              run(wire.port()),
              policy("return ChannelMap.ALL.without((int) (event.timeMicros() / 20_000 % 37));"))) {
        Afh.eventually(
            () -> wire.fromHost.stream().filter(hex -> hex.startsWith(CLASSIFY)).count() >= 4);
        outcome = running.interrupt().succeeded();
      }
      assertThat(outcome.json().at("/sources/0/kind").asText()).isEqualTo("measured");
      long[] times =
          IntStream.range(0, wire.fromHost.size())
              .filter(i -> wire.fromHost.get(i).startsWith(CLASSIFY))
              .mapToLong(wire.arrivals::get)
              .toArray();
      assertThat(
              IntStream.range(1, times.length)
                  .mapToObj(i -> Duration.ofNanos(times[i] - times[i - 1])))
          .hasSizeGreaterThan(2)
          .allMatch(gap -> gap.toMillis() >= 1000);
    }
  }

  @Test
  void aCommandNeverAnsweredEndsTheStartAndResetsARunningBoard() throws IOException {
    try (Emulator board = new Emulator("--speed", 5);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toBoard = FaultyWire.once("01 04 FD", hex -> "");
      assertFails(
          Afh.run(run(wire.port())), "did not answer QOS_REPORT_ENABLE (0xFD04)", "reset button");

      try (Afh.Running running = new Afh.Running(run(wire.port()))) {
        running.awaitErr("connected to", 1);
        wire.toBoard = FaultyWire.once(CLASSIFY, hex -> "");
        running.awaitErr("connected to", 2);
        assertThat(running.interrupt().succeeded().err())
            .contains("did not answer LE_SET_HOST_CHANNEL_CLASSIFICATION");
      }
    }
  }

  @Test
  void aRefusedMapIsExplainedAndIsNoUpdate() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex ->
              hex.equals("04 0E 04 01 14 20 00")
                      && wire.fromHost.stream().anyMatch(sent -> sent.startsWith("01 0D 20"))
                  ? "04 0E 04 01 14 20 0C"
                  : hex;
      Afh.Outcome outcome =
          Afh.run(run(wire.port()), "--duration", "5s", policy("return ChannelMap.range(0, 9);"))
              .succeeded();
      assertThat(outcome.err()).contains("refused a map (command disallowed, 0x0C)");
      assertThat(Afh.mean(outcome.json().at("/results/0"), "updates_per_minute")).isZero();
      assertThat(Afh.mean(outcome.json().at("/results/0"), "min_channels")).isEqualTo(37);
    }
  }

  @Test
  void aMapThatIsAcceptedAndNeverAppliedIsNoticed() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toBoard = hex -> hex.startsWith(CLASSIFY) ? CLASSIFY + " 05 FF FF FF FF 1F" : hex;
      assertThat(
              Afh.run(
                      run(wire.port()),
                      "--duration",
                      "5s",
                      policy("return ChannelMap.range(0, 9);"))
                  .succeeded()
                  .err())
          .contains("applies maps late or not at all");
    }
  }

  @Test
  void aControllerAssertEndsTheRunWithItsPlaceAndTheResultsSoFar() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          FaultyWire.once(REPORT + " 01 00 20 00", hex -> "04 FF 09 AA 6C 2E 63 00 2A 01 00 00");
      Afh.Outcome outcome = Afh.run(run(wire.port()));
      assertFails(outcome, "assertion at l.c:298", "reset button");
      assertThat(outcome.json().at("/results/0/events").intValue()).isGreaterThanOrEqualTo(32);
    }
  }

  @Test
  void aSupervisionTimeoutIsFollowedByReconnection() throws IOException {
    try (Emulator board =
        boardIn("{type: all_channels, loss: 1, from: 60s, until: 60500ms}", 200)) {
      JsonNode json = Afh.run(run(board.port()), "--duration", "2m", IMPATIENT).succeeded().json();
      assertThat(json.at("/sources/0/reconnections").intValue()).isEqualTo(1);
      assertThat(Afh.mean(json.at("/results/0"), "supervision_timeouts")).isEqualTo(1);
      assertThat(Afh.mean(json.at("/results/0"), "pdr")).isGreaterThan(0.99);
    }
  }

  @Test
  void reconnectionsThatFailAreEverFurtherApartAndAllOneOutage() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1, from: 60s}", 200);
        Afh.Running running = new Afh.Running(run(board.port()), IMPATIENT)) {
      running.awaitErr("reconnecting in 1s", 1);
      Afh.Outcome outcome = running.interrupt().succeeded();
      assertThat(outcome.err())
          .containsSubsequence(
              "supervision timeout, 0x08); reconnecting in 250ms",
              "never established, 0x3E); reconnecting in 500ms");
      JsonNode result = outcome.json().at("/results/0");
      assertThat(Afh.mean(result, "supervision_timeouts")).isEqualTo(1);
      assertThat(Afh.mean(result, "longest_outage_ms")).isGreaterThan(1000);
    }
  }

  @Test
  void aPassedInstantIsFollowedByReconnectionOnTheAllowedChannels() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1, from: 20s}", 10);
        Afh.Running running =
            new Afh.Running(
                run(board.port()),
                "--set",
                "link.supervision_timeout=32s",
                policy("return event.lost() > 0 ? ChannelMap.range(0, 9) : event.activeMap();"))) {
      running.awaitErr("connected to", 2);
      Afh.Outcome outcome = running.interrupt().succeeded();
      assertThat(outcome.err()).contains("instant passed, 0x28");
      assertThat(Afh.mean(outcome.json().at("/results/0"), "instants_passed")).isEqualTo(1);
      assertThat(Afh.mean(outcome.json().at("/results/0"), "min_channels")).isEqualTo(37);
    }
  }

  @Test
  void aSerialPortThatVanishesIsPickedUpWhenItReturns() throws IOException {
    try (Emulator board = new Emulator();
        PseudoTerminals first = new PseudoTerminals(folder, board);
        Afh.Running running = new Afh.Running(run(first.device))) {
      running.awaitErr("PDR", 1);
      first.close();
      running.awaitErr("there is no serial port", 1);
      try (PseudoTerminals second = new PseudoTerminals(folder, board)) {
        running.awaitErr("connected to", 2);
        Afh.Outcome outcome = running.interrupt().succeeded();
        assertThat(outcome.err()).contains(second.device + " was lost");
        assertThat(outcome.json().at("/sources/0/reconnections").intValue()).isEqualTo(1);
      }
    }
  }

  @Test
  void aSlowPolicyCostsCountedReportsAndNeverTheLink() throws IOException {
    Path recording = folder.resolve("live.csv");
    Path gate = folder.resolve("gate");
    try (Emulator board = boardIn("", 500);
        Afh.Running running =
            new Afh.Running(
                run(board.port()),
                "--duration",
                "10m",
                "--record",
                recording,
                policy(
                    "if (!new java.io.File(\""
                        + gate
                        + "\").exists()) { nap(100); } return ChannelMap.ALL;"))) {
      // The policy is slow until the board has sent every report.
      Afh.eventually(() -> Files.readAllLines(recording).size() == 30_001);
      Files.createFile(gate);
      JsonNode json = running.await().succeeded().json();
      assertThat(json.at("/sources/0/dropped_reports").intValue())
          .isGreaterThan(10_000)
          .isEqualTo(30_000 - json.at("/results/0/events").intValue());
      assertThat(json.at("/sources/0/reconnections").intValue()).isZero();
    }
    assertThat(Files.readAllLines(recording)).hasSize(30_001);
  }

  @Test
  void aDiskThatNeverTakesAByteHoldsNothingUp() throws Exception {
    Prerequisites.program("mkfifo", "coreutils");
    Afh.execute(folder, "mkfifo", "stuck").succeeded();
    try (Emulator board = boardIn("", 20)) {
      Afh.Outcome outcome =
          Afh.run(run(board.port()), "--duration", "2s", "--record", folder.resolve("stuck"));
      assertFails(outcome, "could not be written fast enough");
      assertThat(outcome.json().at("/results/0/events").intValue()).isEqualTo(100);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "throw new IllegalStateException(); | threw IllegalStateException",
        "hang(); | did not return within 5s"
      })
  void whenThePolicyFailsTheLinkStaysUpOnTheAllowedChannels(String fault, String reason)
      throws IOException {
    try (Emulator board = boardIn("", 5);
        FaultyWire wire = new FaultyWire(board);
        Afh.Running running =
            new Afh.Running(
                run(wire.port()),
                policy(
                    "if (event.activeMap().size() == 10) { "
                        + fault
                        + " } return ChannelMap.range(0, 9);"))) {
      Afh.eventually(
          () -> wire.fromHost.stream().filter(hex -> hex.startsWith(CLASSIFY)).count() == 3);
      assertThat(wire.fromHost.stream().filter(hex -> hex.startsWith(CLASSIFY)))
          .endsWith(CLASSIFY + " 05 FF 03 00 00 00", CLASSIFY + " 05 FF FF FF FF 1F");
      assertThat(board.log()).doesNotContain("disconnected");
      Afh.Outcome outcome = running.interrupt();
      assertFails(outcome, "policy 'mine' failed on " + Emulator.PEER, reason);
      assertThat(Afh.mean(outcome.json().at("/results/0"), "min_channels")).isEqualTo(10);
    }
  }

  @Test
  void whatIsMissingGetsItsRemedy() throws IOException {
    assertFails(Afh.run(run(folder.resolve("ttyACM9"))), "there is no serial port", "afh ports");
    String port;
    try (Emulator board = new Emulator("--firmware", "no_qos")) {
      port = board.port();
      assertFails(
          Afh.run(run(port)), "no QoS reports", "CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y");
    }
    assertFails(Afh.run(run(port)), "cannot connect", "afh emulate");
    try (Emulator board = new Emulator();
        FaultyWire wire = new FaultyWire(board)) {
      assertFails(
          Afh.run(
              "run",
              "--port",
              wire.port(),
              "--peer",
              "C0:00:00:00:00:09",
              "--connect-timeout",
              "300ms"),
          "C0:00:00:00:00:09 was not found",
          "afh scan",
          "Heard: " + Emulator.PEER);
      assertThat(wire.fromHost).as("the attempt is cancelled").contains("01 0E 20 00");
      wire.toHost = hex -> "";
      assertFails(Afh.run(run(wire.port())), "does not answer HCI Reset", "RTS/CTS");
    }
  }

  @Test
  void aPolicyThatFailsKeepsItsFiguresUntilThen() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 0.5, from: 59500ms}", 100)) {
      Afh.Outcome outcome =
          Afh.run(
              run(board.port()),
              "--duration",
              "1m",
              policy(
                  "if (event.timeMicros() >= 59_000_000) { throw new IllegalStateException(); } return ChannelMap.ALL;"));
      assertFails(outcome, "onEvent at 59s");
      JsonNode json = outcome.json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(2951);
      assertThat(Afh.mean(json.at("/results/0"), "pdr")).isEqualTo(1);
      assertThat(json.get("failures")).hasSize(1);
      assertThat(json.at("/verdicts/0/text").asText())
          .isEqualTo("There is no result to judge. mine failed, and is not judged.");
    }
  }

  @Test
  void aPolicyThatStallsGetsNoTwoMapsWithinTheSpacing() throws IOException {
    Path gate = folder.resolve("gate");
    AtomicInteger reports = new AtomicInteger();
    List<Integer> reportsAtMaps = new CopyOnWriteArrayList<>();
    try (Emulator board = boardIn("", 5);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex -> {
            reports.addAndGet(hex.startsWith(REPORT) ? 1 : 0);
            return hex;
          };
      wire.toBoard =
          hex -> {
            if (hex.startsWith(CLASSIFY) && reports.get() > 0) {
              reportsAtMaps.add(reports.get());
            }
            return hex;
          };
      try (Afh.Running running =
          new Afh.Running(
              run(wire.port()),
              "--set",
              "link.min_update_spacing=5s",
              policy(
                  "while (!new java.io.File(\""
                      + gate
                      + "\").exists()) { nap(5); } return ChannelMap.ALL.without((int) (event.timeMicros() / 20_000 % 37));"))) {
        Afh.eventually(() -> reports.get() >= 200);
        int atRelease = reports.get();
        Files.createFile(gate);
        Afh.eventually(() -> reportsAtMaps.size() >= 2);
        // A busy machine can delay either map, so the second is measured from the end of the stall.
        assertThat(reportsAtMaps.get(1) - atRelease).as("5 s are 250 events").isGreaterThan(150);
      }
    }
  }

  @Test
  void withTheBoardGoneTheStatusWaitsForAConnection() throws IOException {
    try (Emulator board = boardIn("", 5);
        Afh.Running running =
            new Afh.Running(run(board.port()), policy("return ChannelMap.range(0, 9);"))) {
      running.awaitErr("active " + ChannelMap.range(0, 9), 1);
      board.close();
      running.awaitErr("0/1 connected", 1);
      assertThat(running.err().lines().filter(line -> line.contains("0/1 connected")))
          .allMatch(line -> line.endsWith("waits for a connection"));
    }
  }

  @Test
  void anotherControllerIsNamedAndNotCalledARadio() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          FaultyWire.once(
              "04 0E 0C 01 01 10", hex -> "04 0E 0C 01 01 10 00 0D 00 00 0D F1 05 FF FF");
      assertThat(
              Afh.run("run", "--port", wire.port(), "--peer", Emulator.PEER, "--duration", "1s")
                  .succeeded()
                  .out())
          .contains("reported by a controller of the Linux Foundation, subversion 0xFFFF")
          .doesNotContain("radio");
    }
  }

  @Test
  void aLongCommandThatAnEarlierHostCutShortIsCompletedWithZeros() throws IOException {
    try (Emulator board = boardIn("", 10);
        FaultyWire wire = new FaultyWire(board)) {
      wire.leftOver = "01 FF FC FF";
      wire.toBoard = hex -> hex.startsWith(wire.leftOver) ? "" : hex;
      assertThat(
              Afh.run(run(wire.port()), "--duration", "1s")
                  .succeeded()
                  .json()
                  .at("/results/0/events")
                  .intValue())
          .isEqualTo(50);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "current, 2, 20ms, '', ''",
    "current, 4, 20ms, 88 13, ''",
    "current, 4, 7.5ms, C4 09, '4 links need an interval of 10ms, so at 7.5ms'",
    "legacy, 3, 20ms, '', '3 links need an interval of 22.5ms on this firmware'"
  })
  void peersShareTheIntervalOrThereIsAWarning(
      String firmware, int peers, String interval, String length, String warning)
      throws IOException {
    try (Emulator board = new Emulator("--peripherals", peers, "--firmware", firmware);
        FaultyWire wire = new FaultyWire(board);
        Afh.Running running =
            new Afh.Running(
                run(wire.port()),
                "--policy",
                "noafh",
                "--set",
                "link.interval=" + interval,
                IntStream.rangeClosed(2, peers)
                    .mapToObj(peer -> "--peer=C0:00:00:00:00:0" + peer)
                    .toList())) {
      running.awaitErr("connected to", peers);
      String err = running.interrupt().err();
      assertThat(err.contains("links need")).as(err).isEqualTo(!warning.isEmpty());
      assertThat(err).contains(warning);
      List<String> sent =
          wire.fromHost.stream()
              .filter(hex -> hex.matches("01 (05 FD|12 FD|0D 20).*"))
              .map(hex -> hex.substring(3, 17))
              .toList();
      if (length.isEmpty()) {
        assertThat(sent).noneMatch(hex -> hex.startsWith("05 FD"));
      } else {
        assertThat(sent)
            .startsWith("12 FD 04 " + length, "05 FD 04 " + length)
            .endsWith("12 FD 04 4C 1D", "05 FD 04 4C 1D");
      }
    }
  }
}
