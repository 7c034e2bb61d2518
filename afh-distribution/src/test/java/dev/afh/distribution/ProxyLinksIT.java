package dev.afh.distribution;

import static dev.afh.distribution.ScriptedController.CLASSIFY;
import static dev.afh.distribution.ScriptedController.connection;
import static dev.afh.distribution.ScriptedController.disconnection;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.api.ChannelMap;
import dev.afh.firmware.Threads;
import dev.afh.library.AfhException;
import dev.afh.library.Findings;
import dev.afh.library.ProxyBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The links that a proxied host makes, and the figures that come of them. */
class ProxyLinksIT extends ProxyFixture {
  private void passes(String event) throws IOException {
    controller.send(event);
    assertThat(seen()).containsExactly(event);
  }

  @Test
  void linksComeAndGoWithResultsARecordingAndADisplay() throws IOException {
    Path recording = folder.resolve("r.csv");
    start("--record", recording);
    connect(1);
    for (int event = 0; event < 100; event++) {
      controller.report(1, 1, event % 4 == 0 ? 0 : 1, 0);
    }
    passes(disconnection(1, 0x08));
    proxy.awaitErr("PDR", 1);
    // The handle comes back for another peer, through each enhanced event.
    String enhanced =
        " 00 01 00 00 01 02 00 00 00 00 C0" + " 00".repeat(12) + " 18 00 00 00 90 01 00";
    for (String event :
        new String[] {"04 3E 1F 0A" + enhanced, "04 3E 22 29" + enhanced + " FF FF FF"}) {
      controller.start(1, event);
      controller.reportClean(1, 30);
      assertThat(seen()).containsExactly(event);
    }

    JsonNode json = stop().succeeded().json();
    assertThat(json.get("sources").findValuesAsText("name"))
        .containsExactly("C0:00:00:00:00:01", "C0:00:00:00:00:02");
    assertThat(Afh.mean(json.at("/results/0"), "pdr")).isEqualTo(0.75);
    assertThat(Afh.mean(json.at("/results/0"), "link_drops")).isEqualTo(1);
    assertThat(json.at("/results/1/events").intValue()).isEqualTo(60);
    assertThat(json.at("/sources/1/interval_ms").intValue()).isEqualTo(30);
    assertThat(json.at("/sources/1/reconnections").intValue()).isEqualTo(1);
    JsonNode info =
        Afh.run("trace", "info", recording, "--connection", Emulator.PEER, "--format", "json")
            .succeeded()
            .json();
    assertThat(info.get("pdr").doubleValue()).isEqualTo(0.75);
    assertThat(info.get("link_drops").intValue()).isEqualTo(1);
  }

  @Test
  void theNextLinkDoesNotStartOnTheLastOnesMap() throws IOException {
    start("--set", "link.blocked_channels=36");
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    passes(disconnection(1, 0x08));
    Afh.eventually(() -> controller.map.equals(ChannelMap.parse("0-35")));
  }

  @Test
  void aSleepingPeripheralsSilenceIsNoLoss() throws IOException {
    start();
    passes(connection(1, 1, true, 4));
    for (int event = 0; event < 100; event++) {
      controller.report(1, 1, event % 5 == 0 ? 1 : 0, 0);
    }
    assertThat(Afh.mean(stop().succeeded().json().at("/results/0"), "pdr")).isEqualTo(1);
    assertThat(warnings()).singleElement().asString().contains("latency", "upper bound");
  }

  @Test
  void subratingAndNewIntervalsMoveLinkTimeAndLoseNoEvents() throws IOException {
    start();
    connect(1);
    controller.reportClean(1, 11);
    passes("04 3E 0A 03 00 01 00 08 00 00 00 90 01");
    controller.reportClean(1, 10);
    passes("04 3E 0C 23 00 01 00 2C 01 00 00 00 00 80 0C");
    for (int event = 0; event < 10; event++) {
      controller.report(1, 300, 1, 0);
    }
    JsonNode json = stop().succeeded().json();
    assertThat(json.at("/results/0/events").intValue()).isEqualTo(31);
    assertThat(json.at("/sources/0/missing_events").intValue()).isZero();
    assertThat(json.at("/sources/0/duration").asText()).isEqualTo("30.3s");
    assertThat(proxy.err()).contains("interval of 10ms", "interval of 3s");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void theTableNamesTheIntervalThatTheHostChose() throws IOException {
    proxy = new Afh.Running(clock, "proxy", "--port", controller.port(), "--listen", 0);
    proxy.awaitErr("listening on", 1);
    newHost();
    passes(connection(1, 1, true, 0).replace("C0 10 00", "C0 12 00"));
    controller.reportClean(1, 10);
    assertThat(stop().succeeded().out()).contains("interval 22.5ms");
  }

  @Test
  void aLinkAsThePeripheralIsOnlyWatched() throws IOException {
    start();
    passes(connection(2, 1, false, 0));
    for (int event = 0; event < 200; event++) {
      controller.report(2, 1, event % 2, event == 0 ? THROW : 0);
    }
    assertThat(seen()).isEmpty();
    settle();
    assertThat(controller.commands(CLASSIFY)).isEmpty();

    connect(1);
    passes(connection(3, 1, false, 0));
    controller.reportUntilMap(WANTED, 1);
    JsonNode results = stop().succeeded().json().get("results");
    assertThat(results).hasSize(1);
    assertThat(Afh.mean(results.get(0), "pdr")).isEqualTo(1);
    assertThat(proxy.err()).contains("afh only watches", "intact in 100 of 200 reported events");
  }

  @Test
  void endlessNewAddressesKeepOnlyTheLatestResults() throws IOException {
    start();
    connect(1);
    controller.reportClean(1, 1);
    for (int peer = 2; peer <= 1010; peer++) {
      controller.start(2, connection(2, peer, true, 0));
      controller.reportClean(2, 1);
      assertThat(seen()).hasSize(1);
    }
    assertThat(stop().succeeded().json().get("sources").findValuesAsText("name"))
        .hasSize(1000)
        .startsWith("C0:00:00:00:00:01", "C0:00:00:00:00:0C");
    assertThat(warnings()).singleElement().asString().contains("over 1,000 peers");
  }

  @Test
  void theLibraryRunsAProxyForItsDuration() throws Exception {
    CompletableFuture<InetSocketAddress> address = new CompletableFuture<>();
    ProxyBuilder builder =
        dev.afh.library.Afh.create()
            .withPolicy(new org.example.afh.CooldownPolicy())
            .proxy(controller.port())
            .policy("cooldown")
            .listen("0")
            .link("blocked_channels", "0-4")
            .duration(Duration.ofSeconds(2))
            .record(folder.resolve("r.csv"));
    assertThat(builder.run(() -> true)).isEmpty();
    CompletableFuture<Optional<Findings>> run =
        CompletableFuture.supplyAsync(
            () -> builder.onListening(address::complete).run(() -> false),
            work -> Threads.start("library", work));
    int port = address.get(1, TimeUnit.MINUTES).getPort();
    host = new H4Socket(port);
    reset();
    assertThat(controller.map).isEqualTo(ChannelMap.parse("5-36"));
    assertThatThrownBy(() -> builder.listen("127.0.0.1:" + port).run(() -> true))
        .isInstanceOf(AfhException.class)
        .hasMessageContaining("cannot listen");
    connect(1);
    controller.reportClean(1, 101);

    Findings findings = run.get(1, TimeUnit.MINUTES).orElseThrow();
    assertThat(findings.failures()).isEmpty();
    assertThat(findings.rows().get(0).mean("mean_channels")).isEqualTo(32);
    assertThat(folder.resolve("r.csv")).content().contains(Emulator.PEER);
    assertThat(controller.map).isEqualTo(ChannelMap.ALL);
  }
}
