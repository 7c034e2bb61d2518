package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveIT {
  @TempDir Path folder;
  private final HastenedClock clock = new HastenedClock(10);

  private static List<Object> run(Object port) {
    return List.of("run", "--port", port, "--peer", Emulator.PEER, "--format", "json");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tenVirtualMinutesAgreeWithTheSimulation(boolean isSerial) throws IOException {
    JsonNode simulated =
        Afh.compare(
                "--scenario",
                "constant-wifi",
                "--policy",
                "eafh",
                "--set",
                "link.min_update_spacing=1s")
            .get(0);
    Path recording = folder.resolve("live.csv");
    try (Emulator board = new Emulator(clock, "--scenario", "constant-wifi", "--speed", 15);
        PseudoTerminals serial = isSerial ? new PseudoTerminals(folder, board) : null) {
      JsonNode json =
          Afh.run(
                  clock,
                  run(isSerial ? serial.device : board.port()),
                  "--policy",
                  "eafh",
                  "--duration",
                  "10m",
                  "--record",
                  recording)
              .succeeded()
              .json();
      JsonNode live = json.at("/results/0");
      assertThat(live.get("events").intValue()).isEqualTo(30_000);
      assertThat(Afh.mean(live, "pdr")).isCloseTo(Afh.mean(simulated, "pdr"), within(0.003));
      assertThat(live.get("metrics").fieldNames())
          .toIterable()
          .containsExactlyElementsOf(simulated.get("metrics")::fieldNames);
      assertThat(json.at("/sources/0/kind").asText()).isEqualTo("emulated");
      assertThat(json.at("/sources/0/off_map_events").intValue())
          .as("the host's idea of the active map is the board's")
          .isZero();

      JsonNode info = Afh.run("trace", "info", recording, "--format", "json").succeeded().json();
      assertThat(info.get("pdr").doubleValue()).isEqualTo(Afh.mean(live, "pdr"));
      assertThat(
              Afh.compare("--trace", recording, "--policy", "eafh", "--seeds", 1)
                  .at("/0/events")
                  .intValue())
          .isEqualTo(30_000);
    }
  }

  @Test
  void wiresharkReadsTheCaptureAndFindsTheMapsThatWereMeant() throws Exception {
    Prerequisites.program("tshark", "tshark");
    PluginJars.jar(
        folder.resolve("plugins/p.jar"),
        PluginJars.compile(
            folder,
            PluginJars.policy(
                "fixed",
                "return ChannelMap.parse(event.timeMicros() < 5_000_000 ? \"9,10,21-23,33-36\" : \"0-10,22-36\");",
                "")));
    try (Emulator board = new Emulator(clock, "--scenario", "ble-coexistence", "--speed", 2);
        FaultyWire wire = new FaultyWire(board)) {
      // Real peripherals also send an indication, a notification and a Security Request.
      String more =
          H4Socket.frame(4, "1D 08 00 01 00 FF FF")
              + H4Socket.frame(4, "1B 0C 00 64")
              + H4Socket.frame(6, "0B 01");
      wire.toHost = FaultyWire.once(H4Socket.frame(4, "0A 03 00"), read -> read + more);
      wire.toBoard = hex -> hex.endsWith("01 00 04 00 1E") ? "" : hex;
      Afh.run(
              clock,
              run(wire.port()),
              "--plugins",
              folder.resolve("plugins"),
              "--policy",
              "fixed",
              "--duration",
              "15s",
              "--snoop",
              folder.resolve("c.btsnoop"))
          .succeeded();
    }
    Dissection capture =
        Dissection.of(
            folder.resolve("c.btsnoop"),
            Dissection.MALFORMED,
            "hci_h4.direction",
            "bthci_cmd.opcode",
            "bthci_cmd.le_channel_map",
            "bthci_cmd.bd_addr",
            "bthci_evt.code",
            "btatt.opcode",
            "btsmp.reason",
            "btl2cap.cmd_code");
    assertThat(capture.values(Dissection.MALFORMED)).isEmpty();
    assertThat(capture.where("bthci_cmd.opcode", "0x2014").values("bthci_cmd.le_channel_map"))
        .containsExactly("ffffffff1f", "0006e0001e", "ff07c0ff1f", "ffffffff1f");
    assertThat(capture.where("bthci_cmd.opcode", "0x200d").values("bthci_cmd.bd_addr"))
        .containsExactly("c0:00:00:00:00:01");
    Dissection sent = capture.where("hci_h4.direction", "0x00");
    assertThat(sent.values("btatt.opcode")).containsExactly("0x03", "0x01", "0x01", "0x1e");
    assertThat(sent.values("btsmp.reason")).containsExactly("0x05");
    assertThat(sent.values("btl2cap.cmd_code")).containsExactly("0x15", "0x13");
    assertThat(Files.readString(folder.resolve("c.btsnoop"), StandardCharsets.ISO_8859_1))
        .doesNotContain("root key");
    JsonNode info =
        Afh.run("trace", "info", folder.resolve("c.btsnoop"), "--format", "json")
            .succeeded()
            .json();
    assertThat(info.get("events").intValue())
        .isEqualTo(capture.where("bthci_evt.code", "0xff").frames().size());
    assertThat(info.get("interval_ms").intValue()).isEqualTo(20);
    assertThat(info.get("map_updates").intValue()).isBetween(2, 3);
  }

  @Test
  void severalPeersFromYamlShareOneMapAboveTheFloorAndWithinTheMask() throws IOException {
    try (Emulator board =
            new Emulator(
                clock,
                "--scenario",
                "heavy-wifi",
                "--peripherals",
                3,
                "--speed",
                3,
                "--firmware",
                "legacy");
        FaultyWire wire = new FaultyWire(board)) {
      Path live =
          Files.writeString(
              folder.resolve("live.yaml"),
              """
          port: %s
          peers: [C0:00:00:00:00:01, c0:00:00:00:00:02, C0:00:00:00:00:03/random]
          policy: {id: eafh, label: mine, settings: {short_window: 12}}
          link: {min_channels: 20, blocked_channels: 35-36, update_notice: 6}
          duration: 1m
          record: live.csv
          """
                  .formatted(wire.port()));
      Afh.Outcome outcome = Afh.run(clock, "run", live, "--format", "json").succeeded();
      assertThat(outcome.err()).contains("do not count NAKs", "update_notice has no effect");
      assertThat(outcome.json().get("results"))
          .hasSize(3)
          .allSatisfy(result -> assertThat(Afh.mean(result, "min_channels")).isEqualTo(20));
      List<String> maps = wire.fromHost.stream().filter(hex -> hex.startsWith("01 14 20")).toList();
      assertThat(maps.subList(0, maps.size() - 1))
          .hasSizeGreaterThan(5)
          .allMatch(hex -> hex.matches(".* 0[0-7]"));
      assertThat(
              wire.fromHost.stream()
                  .filter(hex -> hex.matches("01 (14 20|06 04).*"))
                  .map(hex -> hex.substring(3, 8)))
          .as("with a mask, the links go first")
          .endsWith("06 04", "06 04", "06 04", "14 20");
    }
    assertThat(
            Afh.run(
                    "trace",
                    "info",
                    folder.resolve("live.csv"),
                    "--connection",
                    "C0:00:00:00:00:02")
                .succeeded()
                .out())
        .contains("connection C0:00:00:00:00:02");
  }

  @Test
  void surveysReachThePolicyLiveAsInSimulation() throws IOException {
    String source =
        PluginJars.policy(
                "ears",
                "return null;",
                "public java.util.Set<Measurement> requiredMeasurements() { return java.util.Set.of(Measurement.ENERGY); }")
            .replace(
                "return event -> { return null; };",
                """
            return new ChannelSelector() {
              ChannelMap map = ChannelMap.ALL;
              public ChannelMap onEvent(ConnectionEvent event) { return map; }
              public void onSurvey(EnergySurvey survey) {
                for (int channel : map.channels()) if (survey.energyDbm(channel).orElse(-100) > -70) map = map.without(channel);
              }
            };""");
    PluginJars.jar(folder.resolve("plugins/p.jar"), PluginJars.compile(folder, source));
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"), "interferers: [{type: band, channels: 3-7, loss: 0.9}]");
    List<Object> policy =
        List.of("--plugins", folder.resolve("plugins"), "--policy", "ears", "--duration", "20s");
    assertThat(Afh.mean(Afh.compare(policy, "--scenario", scenario).get(0), "min_channels"))
        .isEqualTo(32);
    try (Emulator board = new Emulator(clock, "--scenario", scenario, "--speed", 2)) {
      assertThat(
              Afh.mean(
                  Afh.run(clock, run(board.port()), policy).succeeded().json().at("/results/0"),
                  "min_channels"))
          .isEqualTo(32);
    }
    try (Emulator board = new Emulator(clock);
        FaultyWire wire = new FaultyWire(board)) {
      wire.toHost = FaultyWire.once("04 0E 04 01 0E FD", hex -> "04 0E 04 01 0E FD 12");
      assertThat(
              Afh.run(clock, run(wire.port()), policy, "--set", "link.survey_interval=5ms").err())
          .contains("before nRF Connect SDK 3.2.0 the least is 7.5ms", "link.survey_interval");
    }
    try (Emulator board = new Emulator(clock, "--firmware", "legacy")) {
      assertThat(Afh.run(clock, run(board.port()), policy).err())
          .contains("CONFIG_BT_CTLR_SDC_QOS_CHANNEL_SURVEY=y");
    }
  }

  @Test
  void scanListsThePeripheralsOfABoardWhoseRadioIsATrace() throws IOException {
    // A replay is sure of clean air only after many samples.
    StringBuilder rows = new StringBuilder("time_s,channel,acked\n");
    for (int event = 0; event < 3000; event++) {
      rows.append(event / 50.0).append(',').append(event % 37).append(",1\n");
    }
    Path trace = Files.writeString(folder.resolve("t.csv"), rows);
    try (Emulator board = new Emulator(clock, "--peripherals", 2, "--trace", trace)) {
      assertThat(
              Afh.run(clock, "scan", "--port", board.port(), "--duration", "500ms")
                  .succeeded()
                  .out())
          .hasLineCount(3)
          .containsPattern("C0:00:00:00:00:02 +random +-47 +yes +afh peripheral 2");
      assertThat(
              Afh.mean(
                  Afh.run(clock, run(board.port()), "--duration", "200ms")
                      .succeeded()
                      .json()
                      .at("/results/0"),
                  "pdr"))
          .isEqualTo(1);
    }
  }

  @Test
  void aSignalEndsTheRunWithResultsAndACleanBoard() throws Exception {
    try (Emulator board = new Emulator("--speed", 5);
        PseudoTerminals serial = new PseudoTerminals(folder, board)) {
      Path out = folder.resolve("out");
      Path err = folder.resolve("err");
      Process process =
          new ProcessBuilder(
                  Afh.words(
                      Afh.LAUNCHER,
                      run(serial.device),
                      "--metrics=0",
                      "--snoop",
                      folder.resolve("c.btsnoop")))
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        Afh.eventually(
            () ->
                !MetricsIT.scrape(MetricsIT.address(Files.readString(err)))
                    .contains("afh_map_updates_total 0"));
        assertThat(Afh.run(run(serial.device)).err()).contains("is busy; close the program");
        process.destroy();
        assertThat(process.waitFor()).as(Files.readString(err)).isZero();
      } finally {
        process.destroyForcibly();
      }
      assertThat(new ObjectMapper().readTree(out.toFile()).at("/results/0/events").intValue())
          .isPositive();
      assertThat(err).content().doesNotContain("\u001b");
      assertThat(HexFormat.of().formatHex(Files.readAllBytes(folder.resolve("c.btsnoop"))))
          .matches(".*01142005ffffffff1f(?!.*01142005).*01060403010013.*");
      assertThat(board.log()).contains("ended by the host");
    }
  }

  @Test
  void afterAKillTheRecordingIsReadableAndAnEarlierOneIsKept() throws Exception {
    Path recording = Files.writeString(folder.resolve("live.csv"), "earlier");
    int reports;
    try (Emulator board = new Emulator();
        FaultyWire wire = new FaultyWire(board)) {

      Process process =
          new ProcessBuilder(Afh.words(Afh.LAUNCHER, run(wire.port()), "--record", recording))
              .start();
      try {
        Afh.eventually(() -> wire.reports.get() > 120);
      } finally {
        process.destroyForcibly().waitFor();
      }
      reports = wire.reports.get();
    }
    assertThat(
            Afh.run("trace", "info", recording, "--format", "json")
                .succeeded()
                .json()
                .get("events")
                .intValue())
        .as("a second is 50 events")
        .isGreaterThan(reports - 50);
    assertThat(folder.resolve("live.csv.1")).hasContent("earlier");
  }

  @Test
  void aTerminalGetsTheStripOfChannels() throws Exception {
    Prerequisites.program("script", "bsdutils");
    try (Emulator board = new Emulator("--speed", 10)) {
      String command =
          "TERM=xterm '"
              + Afh.LAUNCHER
              + "' run --port "
              + board.port()
              + " --peer "
              + Emulator.PEER
              + " --duration 15s";
      assertThat(Afh.execute(folder, "script", "-qec", command, "/dev/null").succeeded().out())
          .containsPattern("wanted  \\.[.#]{36} \\d\\d")
          .containsPattern("sent    [.#]{37}")
          .contains("PDR", "simulated on a virtual board");
    }
  }
}
