package dev.afh.distribution;

import static dev.afh.distribution.ScriptedController.connection;
import static dev.afh.distribution.ScriptedController.disconnection;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code --metrics}, as Prometheus sees it. */
class MetricsIT extends ProxyFixture {
  private static final String FIRST = "{peer=\"C0:00:00:00:00:01\"} ";

  static URI address(String log) {
    return URI.create(log.replaceFirst("(?s).*metrics are at (\\S+).*", "$1"));
  }

  static String scrape(URI address) throws IOException {
    try (InputStream in = address.toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private List<String> awaitSample(String sample) throws IOException {
    Afh.eventually(() -> scrape(address(proxy.err())).lines().anyMatch(sample::equals));
    return scrape(address(proxy.err())).lines().toList();
  }

  @Test
  void peersAndTheMapAreFollowed() throws IOException {
    start("--metrics", 0);
    assertThat(address(proxy.err())).hasHost("127.0.0.1");
    connect(1);
    assertThat(awaitSample("afh_peer_connected" + FIRST + 1))
        .contains("afh_map_channels{map=\"sent\"} 37")
        .noneMatch(line -> line.startsWith("afh_peer_pdr_ratio"));
    for (int event = 0; event < 100; event++) {
      controller.report(1, 1, event % 4 == 0 ? 0 : 1, 0);
    }
    connect(2);
    controller.reportUntilMap(WANTED, 2);
    controller.send(disconnection(1, 0x08));
    awaitSample("afh_peer_connected" + FIRST + 0);
    controller.reportUntilMap(WANTED, 2);
    assertThat(awaitSample("afh_map_channels{map=\"active\"} 20"))
        .contains(
            "afh_peer_packets_sent_total" + FIRST + 100,
            "afh_peer_packets_acknowledged_total" + FIRST + 75,
            "afh_peer_pdr_ratio" + FIRST + 0.75,
            "afh_peer_drops_total" + FIRST + 1,
            "afh_peer_connections_total" + FIRST + 1,
            "afh_peer_connected{peer=\"C0:00:00:00:00:02\"} 1",
            "afh_map_channel_used{map=\"sent\",channel=\"19\"} 1",
            "afh_map_channel_used{map=\"sent\",channel=\"20\"} 0",
            "afh_policy_failed{policy=\"mine\"} 0")
        .doesNotContain("afh_map_updates_total 0");
    controller.report(2, 1, 1, THROW);
    assertThat(awaitSample("afh_policy_failed{policy=\"mine\"} 1"))
        .contains("afh_controller_up 1", "afh_host_connected 1");
    host.close();
    awaitSample("afh_host_connected 0");
    controller.close();
    awaitSample("afh_controller_up 0");
  }

  @Test
  void promtoolAcceptsARunWithAnyLabel() throws Exception {
    Prerequisites.program("promtool", "prometheus");
    try (Emulator board = new Emulator(clock)) {
      Path live =
          Files.writeString(
              folder.resolve("live.yaml"),
              "{metrics: 0, policy: {id: noafh, label: 'a \"b\" \\ é'}, peers: ['%s']}"
                  .formatted(Emulator.PEER));
      proxy = new Afh.Running(clock, "run", live, "--port", board.port());
      proxy.awaitErr("metrics are at", 1);
      Afh.eventually(() -> scrape(address(proxy.err())).contains("afh_peer_pdr_ratio{"));
      Files.write(
          folder.resolve("scraped"),
          awaitSample("afh_policy_failed{policy=\"a \\\"b\\\" \\\\ é\"} 0"));
      proxy.interrupt().succeeded();
    }
    assertThat(
            Afh.execute(folder, "sh", "-c", "promtool check metrics < scraped").succeeded().err())
        .isEmpty();
  }

  @Test
  void passersByNeitherAddSeriesWithoutEndNorPushOutARegular() throws IOException {
    start("--metrics", 0);
    for (int peer = 1; peer <= 1200; peer++) {
      controller.send(connection(1, peer % 100 == 0 ? 1 : peer, true, 0), disconnection(1, 0x16));
      if (peer % 100 == 0) {
        seen();
      }
    }
    assertThat(awaitSample("afh_peer_connections_total" + FIRST + 13))
        .filteredOn(line -> line.startsWith("afh_peer_connected"))
        .hasSize(1000);
    assertThat(stop().succeeded().err().lines().filter(line -> line.startsWith("connected to")))
        .hasSize(21);
  }

  @Test
  void stuckScrapersHoldUpNobody() throws IOException {
    start("--metrics", 0);
    URI address = address(proxy.err());
    List<Socket> stuck = new ArrayList<>();
    try {
      for (int i = 0; i < 20; i++) {
        stuck.add(new Socket(address.getHost(), address.getPort()));
        stuck.get(i).getOutputStream().write("GET /metr".getBytes(UTF_8));
      }
      connect(1);
      controller.reportUntilMap(WANTED, 1);
      awaitSample("afh_peer_connected" + FIRST + 1);
      assertThatThrownBy(() -> scrape(address.resolve("/other")))
          .isInstanceOf(FileNotFoundException.class);
      stop().succeeded();
      assertThatThrownBy(() -> scrape(address)).isInstanceOf(IOException.class);
    } finally {
      for (Socket socket : stuck) {
        socket.close();
      }
    }
  }

  @Test
  void anAddressInUseIsRefusedAndAnOpenOneWarnedOf() {
    launch("--listen", 0, "--metrics", "0.0.0.0:0");
    assertThat(warnings()).singleElement().asString().contains("metrics beyond this machine");
    int port = address(proxy.err()).getPort();
    Afh.Outcome second =
        Afh.run("proxy", "--port", controller.port(), "--listen", 0, "--metrics", port);
    assertThat(second.code()).isEqualTo(1);
    assertThat(second.err())
        .startsWith("error: cannot serve metrics on 127.0.0.1:" + port)
        .hasLineCount(1);
  }
}
