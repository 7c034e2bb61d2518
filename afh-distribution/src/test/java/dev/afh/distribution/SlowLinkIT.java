package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.twoOctets;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A link of 7.5 ms beside one of 1 s, through the proxy on the virtual board. */
class SlowLinkIT {
  private static final int SECONDS = 90;

  /** An update of the slow link takes seven events. */
  private static final int MOST_UPDATES_OF_THE_SLOW_LINK = SECONDS / 7 + 1;

  /**
   * By the first byte of a request, the refusal that keeps a virtual peripheral from hanging up.
   */
  private static final Map<Integer, String> REPLIES =
      Map.of(
          0x02,
          "03 17 00",
          0x10,
          "01 10 01 00 0A",
          0x0A,
          "01 0A 00 00 06",
          0x1D,
          "1E",
          0x0B,
          "05 05",
          0x14,
          "01 01 02 00 00 00",
          0x12,
          "13 02 02 00 01 00");

  @TempDir Path folder;
  private final HastenedClock clock = new HastenedClock(10);

  @Test
  void theFastLinkSetsThePaceAndTheSlowOneIsStillFollowed() throws IOException {
    String everSliding =
        """
        int first = (int) (event.timeMicros() / 500_000 % 13);
        return ChannelMap.range(first, first + 24);
        """;
    Path plugin =
        PluginJars.jar(
            folder.resolve("p.jar"),
            PluginJars.compile(folder, PluginJars.policy("mine", everSliding, "")));
    try (Emulator board = new Emulator(clock, "--peripherals=2", "--speed=3");
        Afh.Running proxy =
            new Afh.Running(
                clock,
                "proxy",
                "--port",
                board.port(),
                "--listen=0",
                "--plugins",
                plugin,
                "--policy=mine",
                "--duration=" + SECONDS + "s",
                "--format=json")) {
      proxy.awaitErr("listening on", 1);
      try (H4Socket host = new H4Socket(ProxyFixture.portOf(proxy))) {
        host.ask(ScriptedController.RESET, "");
        host.ask(0x0C01, "FF FF FF FF FF FF FF 3F");
        host.ask(0x2005, "FF 00 00 00 00 C0");
        assertThatThrownBy(() -> serveBoth(host))
            .as("the proxy hangs up")
            .isInstanceOfAny(EOFException.class, SocketException.class, UncheckedIOException.class);
        Afh.Outcome outcome = proxy.await().succeeded();

        JsonNode json = outcome.json();
        assertThat(json.get("sources").findValuesAsText("interval_ms"))
            .map(Double::valueOf)
            .containsExactly(1000.0, 7.5);
        assertThat(Afh.mean(json.at("/results/1"), "updates_per_minute") * SECONDS / 60)
            .isGreaterThan(2 * MOST_UPDATES_OF_THE_SLOW_LINK);
        assertThat(json.get("sources").findValuesAsText("off_map_events"))
            .containsExactly("0", "0");
        assertThat(outcome.err()).doesNotContain("warning");
      }
    }
  }

  private static void serveBoth(H4Socket host) throws IOException {
    connect(host, 1, 800);
    while (true) {
      String packet = host.next();
      if (packet.startsWith("04 3E 13 01 00") && packet.contains("01 00 00 00 00 C0")) {
        connect(host, 2, 6);
      } else if (packet.startsWith("02")) {
        byte[] data = H4Socket.HEX.parseHex(packet);
        String reply = REPLIES.get((int) data[9]);
        if (reply != null) {
          host.send(H4Socket.frame(data[7], reply).replaceFirst("01 20", twoOctets(data[1])));
        }
      }
    }
  }

  /** The interval is in units of 1.25 ms. */
  private static void connect(H4Socket host, int peer, int interval) {
    host.send(
        H4Socket.command(
            0x200D,
            "10 00 10 00 00 01 0%d 00 00 00 00 C0 01 %2$s %2$s 00 00 80 0C 00 00 00 00"
                .formatted(peer, twoOctets(interval))));
  }
}
