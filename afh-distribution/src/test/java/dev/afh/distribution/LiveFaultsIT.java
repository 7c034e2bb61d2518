package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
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
  private final HastenedClock clock = new HastenedClock(20);

  private static List<Object> run(Object port) {
    return List.of("run", "--port", port, "--peer", Emulator.PEER, "--format", "json");
  }

  private Emulator boardIn(String interferers) throws IOException {
    return boardIn(interferers, 1);
  }

  private Emulator boardIn(String interferers, int speed) throws IOException {
    return new Emulator(
        clock,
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

  /** Loses a packet, and lets the time pass for which the host waits for an answer. */
  private UnaryOperator<String> loseFor(Duration timeout) {
    return hex -> {
      clock.skip(timeout);
      return "";
    };
  }

  /** The board gives the company of Zephyr's own controller. */
  private static FaultyWire asZephyrsOwn(Emulator board) throws IOException {
    FaultyWire wire = new FaultyWire(board);
    wire.toHost =
        FaultyWire.once("04 0E 0C 01 01 10", hex -> "04 0E 0C 01 01 10 00 0D 00 00 0D F1 05 FF FF");
    return wire;
  }

  private static void assertFails(Afh.Outcome outcome, String... message) {
    assertThat(outcome.code()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains(message).doesNotContain("\tat ");
  }

  /** The wire holds the second link back until the first one's map has been taken. */
  @Test
  void aMapThatCameWhileAPeerWasBeingConnectedIsRepeated() throws IOException {
    try (Emulator board = new Emulator(clock, "--peripherals", 2);
        FaultyWire wire = new FaultyWire(board)) {
      AtomicInteger connections = new AtomicInteger();
      AtomicReference<String> held = new AtomicReference<>("");
      wire.toHost =
          hex -> {
            if (hex.startsWith("04 3E 1F 0A") && connections.incrementAndGet() == 2) {
              held.set(hex);
              return "";
            }
            return hex.startsWith("04 0E 04 01 14 20") ? hex + " " + held.getAndSet("") : hex;
          };
      Afh.run(
              clock,
              run(wire.port()),
              "--peer",
              "C0:00:00:00:00:02",
              "--duration=20s",
              policy("return ChannelMap.range(0, event.timeMicros() < 10_000_000 ? 36 : 7);"))
          .succeeded();
      assertThat(wire.fromHost).filteredOn((CLASSIFY + " 05 FF 00 00 00 00")::equals).hasSize(2);
    }
  }

  @Test
  void splitBytesAndNoiseAndAHalfPacketBeforeTheFirstReply() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.splitsBytes = true;
      wire.toHost = FaultyWire.once("04 0E", hex -> "00 FF 2A 04 0E 04 04 FF 0D 80 01 00 " + hex);
      JsonNode json = Afh.run(clock, run(wire.port()), "--duration", "6s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(300);
      assertThat(json.at("/sources/0/noise_bytes").intValue()).isZero();
    }
  }

  @Test
  void droppedReportsAreAGapAndNoLossAcrossTheCountersWrap() throws IOException {
    try (Emulator board = boardIn("");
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
      JsonNode json = Afh.run(clock, run(wire.port()), "--duration", "10s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(449);
      assertThat(json.at("/sources/0/missing_events").intValue()).isEqualTo(51);
      assertThat(Afh.mean(json.at("/results/0"), "pdr")).isEqualTo(1);
    }
  }

  @Test
  void aByteLostFromACounterIsAMalformedEventAndNoLeapInTime() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          FaultyWire.once(
              REPORT + " 01 00 64 00", hex -> REPORT + " 01 00 00 22 01 01 00 00 00 00 00");
      JsonNode json = Afh.run(clock, run(wire.port()), "--duration", "6s").succeeded().json();
      assertThat(json.at("/results/0/events").intValue()).isEqualTo(298);
      assertThat(json.at("/sources/0/missing_events").intValue()).isEqualTo(2);
      assertThat(json.at("/sources/0/malformed_events").intValue()).isPositive();
    }
  }

  @Test
  void aPeerThatHasNotConnectedByTheEndIsNamed() throws IOException {
    try (Emulator board = boardIn("")) {
      Afh.Outcome outcome =
          Afh.run(
              clock, run(board.port()), "--peer", "C0:00:00:00:00:09/random", "--duration", "2s");
      assertFails(outcome, "C0:00:00:00:00:09 had not connected", "afh scan");
      assertThat(outcome.json().at("/results/0/events").intValue()).isEqualTo(100);
    }
  }

  @Test
  void linksThatDropBeforeAnyReportEndTheRun() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1}");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost = hex -> hex.startsWith(REPORT) ? "" : hex;
      assertFails(
          Afh.run(clock, run(wire.port()), "--duration", "2s"),
          "lost before any report",
          "move it closer");
    }
  }

  @Test
  void aRealBoardIsPacedByTheWallClockHoweverFastItsEventsCome() throws IOException {
    // On a quicker clock, the board would not outrun it from the start.
    HastenedClock slower = new HastenedClock(4);
    try (Emulator board = new Emulator(slower, "--speed", 5);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex -> hex.replace("01 AF", hex.startsWith("04 0E 0C 01 01 10") ? "01 12" : "01 AF");
      Afh.Outcome outcome;
      try (Afh.Running running =
          new Afh.Running(
              slower,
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
    try (Emulator board = new Emulator(clock);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toBoard = FaultyWire.once("01 04 FD", loseFor(Duration.ofSeconds(2)));
      assertFails(
          Afh.run(clock, run(wire.port())),
          "did not answer QOS_REPORT_ENABLE (0xFD04)",
          "reset button");

      try (Afh.Running running = new Afh.Running(clock, run(wire.port()))) {
        running.awaitErr("connected to", 1);
        wire.toBoard = FaultyWire.once(CLASSIFY, loseFor(Duration.ofSeconds(2)));
        running.awaitErr("connected to", 2);
        assertThat(running.interrupt().succeeded().err())
            .contains("did not answer LE_SET_HOST_CHANNEL_CLASSIFICATION");
      }
    }
  }

  /** Has the channels 0 to 9 sent, and stops four seconds of link time later. */
  private Afh.Outcome runPastTheFirstMap(FaultyWire wire) throws IOException {
    try (Afh.Running running =
        new Afh.Running(clock, run(wire.port()), policy("return ChannelMap.range(0, 9);"))) {
      Afh.eventually(() -> wire.fromHost.contains(CLASSIFY + " 05 FF 03 00 00 00"));
      int end = wire.reports.get() + 200;
      Afh.eventually(() -> wire.reports.get() >= end);
      return running.interrupt().succeeded();
    }
  }

  @Test
  void aRefusedMapIsExplainedAndIsNoUpdate() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          hex ->
              hex.equals("04 0E 04 01 14 20 00")
                      && wire.fromHost.stream().anyMatch(sent -> sent.startsWith("01 0D 20"))
                  ? "04 0E 04 01 14 20 0C"
                  : hex;
      Afh.Outcome outcome = runPastTheFirstMap(wire);
      assertThat(outcome.err()).contains("refused a map (command disallowed, 0x0C)");
      assertThat(Afh.mean(outcome.json().at("/results/0"), "updates_per_minute")).isZero();
      assertThat(Afh.mean(outcome.json().at("/results/0"), "min_channels")).isEqualTo(37);
    }
  }

  @Test
  void aMapThatIsAcceptedAndNeverAppliedIsNoticed() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toBoard = hex -> hex.startsWith(CLASSIFY) ? CLASSIFY + " 05 FF FF FF FF 1F" : hex;
      assertThat(runPastTheFirstMap(wire).err()).contains("applies maps late or not at all");
    }
  }

  @Test
  void aControllerAssertEndsTheRunWithItsPlaceAndTheResultsSoFar() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost =
          FaultyWire.once(REPORT + " 01 00 20 00", hex -> "04 FF 09 AA 6C 2E 63 00 2A 01 00 00");
      Afh.Outcome outcome = Afh.run(clock, run(wire.port()));
      assertFails(outcome, "assertion at l.c:298", "reset button");
      assertThat(outcome.json().at("/results/0/events").intValue()).isGreaterThanOrEqualTo(32);
    }
  }

  @Test
  void aSupervisionTimeoutIsFollowedByReconnection() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1, from: 60s, until: 60500ms}", 10)) {
      JsonNode json =
          Afh.run(clock, run(board.port()), "--duration", "2m", IMPATIENT).succeeded().json();
      assertThat(json.at("/sources/0/reconnections").intValue()).isEqualTo(1);
      assertThat(Afh.mean(json.at("/results/0"), "supervision_timeouts")).isEqualTo(1);
      assertThat(Afh.mean(json.at("/results/0"), "pdr")).isGreaterThan(0.99);
    }
  }

  @Test
  void reconnectionsThatFailAreEverFurtherApartAndAllOneOutage() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 1, from: 60s}", 10);
        Afh.Running running = new Afh.Running(clock, run(board.port()), IMPATIENT)) {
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
    try (Emulator board = boardIn("{type: all_channels, loss: 1, from: 20s}");
        Afh.Running running =
            new Afh.Running(
                clock,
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
    try (Emulator board = new Emulator(clock);
        PseudoTerminals first = new PseudoTerminals(folder, board);
        Afh.Running running = Afh.Running.displayed(clock, run(first.device))) {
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
    try (Emulator board = boardIn("", 25);
        Afh.Running running =
            new Afh.Running(
                clock,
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
      Afh.eventually(() -> board.log().contains("the host has gone"));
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
    Path decided = folder.resolve("decided");
    try (Emulator board = boardIn("");
        Afh.Running running =
            new Afh.Running(
                clock,
                run(board.port()),
                "--duration",
                "2s",
                "--record",
                folder.resolve("stuck"),
                policy(
                    "if (event.timeMicros() == 1_980_000) { new java.io.File(\""
                        + decided
                        + "\").mkdir(); } return ChannelMap.ALL;"))) {
      // From here on, only the disk is waited for.
      Afh.eventually(() -> Files.exists(decided) && board.log().contains("the host has gone"));
      Afh.eventually(
          () -> {
            clock.skip(Duration.ofSeconds(1));
            return running.hasEnded();
          });
      Afh.Outcome outcome = running.await();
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
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board);
        Afh.Running running =
            new Afh.Running(
                clock,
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
    assertFails(
        Afh.run(clock, run(folder.resolve("ttyACM9"))), "there is no serial port", "afh ports");
    try (Emulator board = new Emulator(clock, "--firmware", "no_qos")) {
      assertFails(
          Afh.run(clock, run(board.port())),
          "no QoS reports",
          "CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y");
    }
    try (RefusingPort port = new RefusingPort()) {
      assertFails(Afh.run(run("tcp:" + port.address())), "cannot connect", "afh emulate");
    }
    try (Emulator board = new Emulator(clock);
        FaultyWire wire = new FaultyWire(board)) {
      assertFails(
          Afh.run(
              clock,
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
      wire.toHost = loseFor(Duration.ofSeconds(1));
      assertFails(Afh.run(clock, run(wire.port())), "does not answer HCI Reset", "RTS/CTS");
    }
  }

  @Test
  void aPolicyThatFailsKeepsItsFiguresUntilThen() throws IOException {
    try (Emulator board = boardIn("{type: all_channels, loss: 0.5, from: 59500ms}", 5)) {
      Afh.Outcome outcome =
          Afh.run(
              clock,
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
  void theNextLinkStartsOnTheAllowedChannels() throws IOException {
    String allowed = CLASSIFY + " 05 FF FF FF FF 0F";
    String connect = "01 0D 20";
    try (Emulator board = boardIn("{type: band, channels: 0-9, loss: 1}");
        FaultyWire wire = new FaultyWire(board);
        Afh.Running running =
            new Afh.Running(
                clock,
                run(wire.port()),
                "--set",
                "link.blocked_channels=36",
                "--set",
                "link.supervision_timeout=420ms",
                policy("return ChannelMap.range(0, 9);"))) {
      running.awaitErr("connected to", 2);
      assertThat(
              wire.fromHost.stream()
                  .map(hex -> hex.startsWith(connect) ? connect : hex)
                  .filter(hex -> hex.equals(connect) || hex.startsWith(CLASSIFY)))
          .startsWith(allowed, connect, CLASSIFY + " 05 FF 03 00 00 00", allowed, connect);
    }
  }

  @Test
  void theBoardsPeripheralsStayAwakeUnderLatency() throws IOException {
    Path recording = folder.resolve("live.csv");
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.toBoard =
          hex ->
              hex.startsWith("01 0D 20")
                  ? hex.replace("10 00 10 00 00 00", "10 00 10 00 04 00")
                  : hex;
      Afh.Outcome outcome =
          Afh.run(clock, run(wire.port()), "--duration", "2s", "--record", recording).succeeded();
      assertThat(outcome.err()).contains("a link has peripheral latency");
    }
    JsonNode info = Afh.run("trace", "info", recording, "--format", "json").succeeded().json();
    assertThat(info.get("transmitted").intValue()).as("an answer in every event").isEqualTo(100);
    assertThat(info.get("pdr").doubleValue()).isEqualTo(1);
  }

  @Test
  void withTheBoardGoneTheStatusWaitsForAConnection() throws IOException {
    try (Emulator board = boardIn("");
        Afh.Running running =
            Afh.Running.displayed(
                clock, run(board.port()), policy("return ChannelMap.range(0, 9);"))) {
      running.awaitErr("active  ##########.", 1);
      board.close();
      running.awaitErr("0/1 connected", 1);
      assertThat(Splitter.on("Ctrl-C").split(running.err()))
          .filteredOn(frame -> frame.contains("0/1 connected"))
          .allMatch(frame -> frame.contains("waits for a connection"));
    }
  }

  @Test
  void anotherControllerIsNamedAndNotCalledARadio() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = asZephyrsOwn(board)) {
      assertThat(
              Afh.run(
                      clock,
                      "run",
                      "--port",
                      wire.port(),
                      "--peer",
                      Emulator.PEER,
                      "--duration",
                      "1s")
                  .succeeded()
                  .out())
          .contains("reported by a controller of the Linux Foundation, subversion 0xFFFF")
          .doesNotContain("radio");
    }
  }

  @Test
  void aLongCommandThatAnEarlierHostCutShortIsCompletedWithZeros() throws IOException {
    try (Emulator board = boardIn("");
        FaultyWire wire = new FaultyWire(board)) {
      wire.leftOver = "01 FF FC FF";
      wire.toBoard = hex -> hex.startsWith(wire.leftOver) ? "" : hex;
      assertThat(
              Afh.run(clock, run(wire.port()), "--duration", "1s")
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
    "legacy, 3, 20ms, '', '3 links need an interval of 22.5ms on this firmware'",
    "zephyr, 4, 20ms, '', ''",
    "zephyr, 7, 7.5ms, '', '7 links need an interval of 8.75ms or more, so at 7.5ms'"
  })
  void peersShareTheIntervalOrThereIsAWarning(
      String firmware, int peers, String interval, String length, String warning)
      throws IOException {
    boolean isZephyrs = firmware.equals("zephyr");
    try (Emulator board =
            new Emulator(
                clock, "--peripherals", peers, "--firmware", isZephyrs ? "current" : firmware);
        FaultyWire wire = isZephyrs ? asZephyrsOwn(board) : new FaultyWire(board);
        Afh.Running running =
            new Afh.Running(
                clock,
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
