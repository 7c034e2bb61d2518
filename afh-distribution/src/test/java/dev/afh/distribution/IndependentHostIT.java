package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example application, on npm's ble-host, through {@code afh proxy} to the virtual board. */
class IndependentHostIT {
  private static final Path APPLICATION = Afh.CHECKOUT.resolve("examples/proxy/download.js");
  private static final String BOARD_SIDE = "board.btsnoop";
  private static final String HOST_SIDE = "host.btsnoop";
  private static final String SEVERITY_ERROR = "8388608";

  @TempDir Path folder;

  @BeforeEach
  void needsTheHost() throws Exception {
    Prerequisites.program("tshark", "tshark");
    Prerequisites.nodePackage("ble-host", APPLICATION.getParent(), folder);
  }

  @Test
  void dataCrossesIntactWhileWifiMovesAndNeedsFewerEventsWithAfh() throws Exception {
    Path scenario =
        Files.writeString(
            folder.resolve("moving.yaml"),
            "interferers: [{type: wifi, hop_every: 10s, duty: 0.3, burst: 167us}]");
    int eventsWithout = download("noafh", 800, "--scenario", scenario).get("events").intValue();
    int eventsWith = download("spectrum", 800, "--scenario", scenario).get("events").intValue();
    assertThat(eventsWith).as("Wi-Fi moved twice, at 500 events a move").isGreaterThan(1000);
    assertThat(eventsWith).isLessThan(eventsWithout * 95 / 100);

    Dissection boardSide = dissect(BOARD_SIDE);
    Dissection hostSide = dissect(HOST_SIDE);
    for (Dissection side : List.of(boardSide, hostSide)) {
      assertThat(side.values(Dissection.MALFORMED)).isEmpty();
      assertThat(side.where("_ws.expert.severity", SEVERITY_ERROR).frames()).isEmpty();
      // 800 kB in notifications of 244 bytes, on the handle of the stream.
      assertThat(side.where("btatt.opcode", "0x1b").where("btatt.handle", "0x0013").frames())
          .hasSizeGreaterThan(3278);
    }
    assertThat(boardSide.where("bthci_cmd.opcode", "0x2014").frames()).hasSizeGreaterThan(2);
    assertThat(boardSide.where("bthci_evt.code", "0xff").frames()).hasSizeGreaterThan(1000);
    assertThat(boardSide.values("bthci_evt.opcode")).contains("0x2014", "0xfd04");
    assertThat(hostSide.values("bthci_evt.code"))
        .as("the host sees no report")
        .doesNotContain("0xff");
    assertThat(hostSide.values("bthci_evt.opcode"))
        .as("the host sees no answer to the proxy")
        .doesNotContain("0x2014", "0xfd04");
  }

  @Test
  void theOnePacketModelCarriesTheDataToo() throws Exception {
    JsonNode result = download("noafh", 5, "--scenario", "fast-dynamics");
    assertThat(Afh.mean(result, "pdr")).isLessThan(1);
    assertThat(result.get("events").intValue()).as("27 bytes in each").isGreaterThan(5000 / 27);
  }

  @Test
  void theApplicationExplainsItsUse() throws Exception {
    Afh.Outcome outcome = Afh.execute(folder, "node", APPLICATION, "nowhere");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err()).startsWith("error: usage:").hasLineCount(1);
  }

  /** Runs the application, which checks every byte, and returns the proxy's result. */
  private JsonNode download(String policy, int kilobytes, Object... air) throws Exception {
    Files.deleteIfExists(folder.resolve(BOARD_SIDE));
    try (Emulator board = new Emulator(List.of(air), "--speed", 8);
        Afh.Running proxy =
            new Afh.Running(
                List.of("proxy", "--port", board.port(), "--listen", 0, "--policy", policy),
                List.of("--snoop", folder.resolve(BOARD_SIDE), "--format", "json"));
        CapturingWire wire = new CapturingWire(listeningPort(proxy))) {
      assertThat(
              Afh.execute(folder, "node", APPLICATION, wire.portNumber(), kilobytes)
                  .succeeded()
                  .out())
          .containsPattern("bytes and [1-9]\\d* echoes, all intact");
      Afh.Outcome outcome = proxy.interrupt().succeeded();
      assertThat(outcome.err()).doesNotContain("warning");
      assertThat(wire.strayBytes).hasValue(0);
      Files.write(folder.resolve(HOST_SIDE), wire.btsnoop());
      return outcome.json().at("/results/0");
    }
  }

  private static int listeningPort(Afh.Running proxy) {
    Pattern line = Pattern.compile("listening on \\S+:(\\d+)\\s");
    Afh.eventually(() -> line.matcher(proxy.err()).find());
    return Integer.parseInt(line.matcher(proxy.err()).results().findFirst().orElseThrow().group(1));
  }

  private Dissection dissect(String file) throws IOException, InterruptedException {
    return Dissection.of(
        folder.resolve(file),
        Dissection.MALFORMED,
        "_ws.expert.severity",
        "btatt.opcode",
        "btatt.handle",
        "bthci_cmd.opcode",
        "bthci_evt.code",
        "bthci_evt.opcode");
  }
}
