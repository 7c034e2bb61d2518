package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.api.Durations;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The example gateway, on Bumble with its defaults, through {@code afh proxy} to the virtual board.
 */
class BumbleIT {
  private static final Path GATEWAY = Afh.CHECKOUT.resolve("examples/proxy/gateway.py");
  private static final int SPEED = 5;

  /** Bumble asks for 15 to 30 ms, and the board takes the longest. */
  private static final double INTERVAL_SECONDS = 0.03;

  /** The proxy shares it with the board, so that maps are a second of link time apart. */
  private final HastenedClock clock = new HastenedClock(SPEED);

  @TempDir Path folder;

  private record Run(String printed, JsonNode json) {}

  @BeforeEach
  void needsTheHost() throws Exception {
    Prerequisites.pythonPackage("bumble", folder);
  }

  @Test
  void threeLinksCarryDataForOverThirtySecondsAfterExtendedScanning() throws Exception {
    // A notification takes ten events, so this is at least 35 s whatever the machine's load.
    Run run = run("stream", "--peers", 3, "--notifications", 80);
    assertThat(run.printed.lines())
        .hasSize(3)
        .allMatch(line -> line.endsWith("19520 bytes, all intact"));
    assertThat(run.json.get("sources"))
        .hasSize(3)
        .allSatisfy(
            source -> {
              assertThat(Durations.parse(source.get("duration").asText()))
                  .isGreaterThan(Duration.ofSeconds(35));
              assertThat(source.get("reconnections").intValue()).isZero();
            });

    Dissection capture =
        Dissection.of(
            folder.resolve("c.btsnoop"),
            Dissection.MALFORMED,
            "bthci_cmd.opcode",
            "bthci_evt.le_meta_subevent",
            "bthci_evt.status");
    assertThat(capture.values(Dissection.MALFORMED)).isEmpty();
    assertThat(capture.values("bthci_evt.status")).containsOnly("0x00");
    assertThat(capture.values("bthci_cmd.opcode"))
        .contains("0x2041", "0x2042", "0x2043", "0x2014")
        .doesNotContain("0x200b", "0x200c", "0x200d");
    assertThat(capture.values("bthci_evt.le_meta_subevent"))
        .contains("0x0d", "0x0a")
        .doesNotContain("0x02", "0x01");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void twentyConnectionsOfTwoSecondsKeepWhatWasLearned(int peers) throws Exception {
    Run run = run("poll", "--peers", peers, "--visits", 20, "--hold", 2.0 / SPEED);
    assertThat(run.printed.lines()).hasSize(20).allMatch(line -> line.endsWith("battery at 100%"));
    assertThat(run.json.get("results")).hasSize(peers);
    double events = 0;
    double delivered = 0;
    for (JsonNode result : run.json.get("results")) {
      events += result.get("events").intValue();
      delivered += result.get("events").intValue() * Afh.mean(result, "pdr");
    }
    assertThat(events * INTERVAL_SECONDS / 20)
        .as("a connection's link time, which a busy machine stretches")
        .isBetween(1.9, 4.0);
    assertThat(delivered / events).isGreaterThanOrEqualTo(0.97);
  }

  /**
   * Runs the gateway, which checks every byte. Nobody may warn, and the board may refuse nothing.
   */
  private Run run(String task, Object... flags) throws Exception {
    try (Emulator board = new Emulator(clock, "--scenario", "constant-wifi", "--peripherals", 3);
        Afh.Running proxy =
            new Afh.Running(
                clock,
                List.of("proxy", "--port", board.port(), "--listen", 0, "--policy", "spectrum"),
                List.of("--snoop", folder.resolve("c.btsnoop"), "--format", "json"))) {
      proxy.awaitErr("listening on", 1);
      Afh.Outcome gateway =
          Afh.execute(folder, "python3", GATEWAY, task, ProxyFixture.portOf(proxy), List.of(flags))
              .succeeded();
      Afh.Outcome outcome = proxy.interrupt().succeeded();
      assertThat(gateway.err()).isEmpty();
      assertThat(outcome.err() + board.log()).doesNotContain("warning", "refused");
      return new Run(gateway.out(), outcome.json());
    }
  }
}
