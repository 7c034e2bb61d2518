package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.twoOctets;
import static dev.afh.distribution.ScriptedController.CLASSIFY;
import static dev.afh.distribution.ScriptedController.connection;
import static dev.afh.distribution.ScriptedController.disconnection;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.Threads;
import dev.afh.library.AfhException;
import dev.afh.library.ComparisonBuilder;
import dev.afh.library.Findings;
import dev.afh.library.ProxyBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The links that a proxied host makes, and the figures that come of them. */
class ProxyLinksIT extends ProxyFixture {
  private void passes(String event) throws IOException {
    controller.send(event);
    assertThat(seen()).containsExactly(event);
  }

  @Test
  void linksComeAndGoWithResultsARecordingAndALog() throws IOException {
    Path recording = folder.resolve("r.csv");
    start("--record", recording);
    connect(1);
    for (int event = 0; event < 100; event++) {
      controller.report(1, 1, event % 4 == 0 ? 0 : 1, 0);
    }
    passes(disconnection(1, 0x08));
    proxy.awaitErr("the link to C0:00:00:00:00:01 has dropped: supervision timeout", 1);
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
  void afterAHangUpTheMapStaysForItsTimeAndTheAbsenceIsNoOutage() throws IOException {
    start("--set", "link.remember_for=10s");
    for (int poll = 0; poll < 2; poll++) {
      connect(1);
      controller.reportUntilMap(WANTED, 1);
      Deadline forgotten = clock.after(Duration.ofSeconds(10));
      passes(disconnection(1, 0x16));
      Afh.eventually(() -> controller.map.equals(ChannelMap.ALL));
      assertThat(forgotten.hasPassed()).isTrue();
    }
    JsonNode result = stop().succeeded().json().at("/results/0");
    assertThat(Afh.mean(result, "delivered_share")).isEqualTo(1);
    assertThat(Afh.mean(result, "longest_outage_ms")).isZero();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aSleepingPeripheralsSilenceIsNoLoss() throws IOException {
    start();
    passes(connection(1, 1, true, 4));
    for (int event = 0; event < 100; event++) {
      controller.report(1, 1, event % 5 == 0 ? 1 : 0, 0);
    }
    assertThat(Afh.mean(stop().succeeded().json().at("/results/0"), "pdr")).isEqualTo(1);
    assertThat(proxy.err()).containsOnlyOnce("upper bound").doesNotContain("warning");
  }

  /** Keeps what its selector is told. */
  private static final class Listener implements AfhPolicy<Listener.NoSettings>, ChannelSelector {
    final List<ConnectionEvent> events = new ArrayList<>();
    final List<LinkParameters> parameters = new ArrayList<>();

    record NoSettings() {}

    @Override
    public String id() {
      return "listener";
    }

    @Override
    public String description() {
      return "a test";
    }

    @Override
    public NoSettings defaults() {
      return new NoSettings();
    }

    @Override
    public ChannelSelector start(NoSettings settings, LinkContext link) {
      return this;
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      events.add(event);
      return ChannelMap.ALL;
    }

    @Override
    public void onParameters(LinkParameters changed) {
      parameters.add(changed);
    }
  }

  /** What a selector behind the proxy is told while the controller sends these events. */
  private Listener listenTo(List<String> packets) throws Exception {
    Listener listener = new Listener();
    CompletableFuture<InetSocketAddress> address = new CompletableFuture<>();
    AtomicBoolean isStopped = new AtomicBoolean();
    ProxyBuilder builder =
        dev.afh.library.Afh.create()
            .withPolicy(listener)
            .withWarnings(warning -> {})
            .proxy(controller.port())
            .policy(listener.id())
            .listen("0")
            .onListening(address::complete);
    CompletableFuture<Optional<Findings>> run =
        CompletableFuture.supplyAsync(
            () -> builder.run(isStopped::get), work -> Threads.start("library", work));
    try {
      host = new H4Socket(address.get(1, TimeUnit.MINUTES).getPort());
      reset();
      packets.forEach(controller::send);
      seen();
    } finally {
      isStopped.set(true);
    }
    run.get(1, TimeUnit.MINUTES);
    return listener;
  }

  @Test
  void aSelectorIsToldOfEachNewIntervalLatencyAndSubrating() throws Exception {
    String latency = "04 3E 0A 03 00 01 00 08 00 04 00 90 01";
    Listener listener =
        listenTo(
            List.of(
                connection(1, 1, true, 0),
                "04 3E 0A 03 00 01 00 08 00 00 00 90 01",
                latency,
                // Neither an update that changes nothing nor one that failed is news.
                latency,
                "04 3E 0A 03 1A 01 00 20 00 00 00 90 01",
                "04 3E 0C 23 00 01 00 05 00 02 00 00 00 80 0C",
                "04 3E 0E 37 00 01 00 10 00 03 00 01 00 00 00 90 01"));
    assertThat(listener.parameters)
        .map(
            told ->
                List.of(
                    (int) told.interval().toMillis(),
                    told.peripheralLatency(),
                    told.subrateFactor()))
        .containsExactly(
            List.of(20, 0, 1),
            List.of(10, 0, 1),
            List.of(10, 4, 1),
            List.of(10, 2, 5),
            List.of(2, 1, 3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"central", "peripheral"})
  void underLatencyAPolicySeesTheLossesThatASimulatedOneSees(String sender) throws Exception {
    Listener simulated = new Listener();
    Path air =
        Files.writeString(
            folder.resolve("air.yaml"),
            "{duration: 30s, interferers: [{type: all_channels, loss: 0.3}]}");
    Map<String, String> keys =
        Map.of(
            "peripheral_latency",
            "4",
            "payload_bytes",
            "20",
            "send_every",
            "130ms",
            "sender",
            sender);
    ComparisonBuilder comparison =
        dev.afh.library.Afh.create()
            .withPolicy(simulated)
            .comparison()
            .scenario(air.toString())
            .policy(simulated.id())
            .seeds(1)
            .threads(1);
    keys.forEach(comparison::link);
    comparison.run();

    // The same run again, for what happened on the air.
    Path truth = folder.resolve("truth");
    Afh.compare(
        "--scenario",
        air,
        "--policy",
        "noafh",
        "--seeds",
        1,
        "--record",
        truth,
        keys.entrySet().stream()
            .map(key -> "--set=link." + key.getKey() + "=" + key.getValue())
            .toList());
    List<String> packets = new ArrayList<>(List.of(connection(1, 1, true, 4)));
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(truth.resolve("air.yaml_noafh_seed1.csv"))) {
      rows.forEach(row -> packets.add(qosReport(row)));
    }

    assertThat(listenTo(packets).events)
        .map(ProxyLinksIT::counts)
        .hasSize(1500)
        .isEqualTo(simulated.events.stream().map(ProxyLinksIT::counts).toList());
    assertThat(simulated.events).as("silence as sleep").anyMatch(event -> event.transmitted() == 0);
    assertThat(simulated.events)
        .as("silence as loss")
        .anyMatch(event -> event.transmitted() == 1 && event.rxTimeout().orElseThrow());
  }

  /** A controller cannot tell sleep from loss, and reports both as a timeout. */
  private static String qosReport(NamedCsvRecord row) {
    ToIntFunction<String> number = column -> Integer.parseInt(row.getField(column));
    int sent = number.applyAsInt("tx");
    int corrupt = number.applyAsInt("crc_errors");
    int timeouts = number.applyAsInt("rx_timeout");
    int intact = sent - corrupt - timeouts;
    return "04 FF 0D 80 01 00 %s %02X %s %s %s %02X"
        .formatted(
            twoOctets(number.applyAsInt("event")),
            number.applyAsInt("channel"),
            twoOctets(intact),
            twoOctets(corrupt),
            twoOctets(intact - number.applyAsInt("acked")),
            sent == 0 ? 1 : timeouts);
  }

  private static List<Object> counts(ConnectionEvent event) {
    return List.of(
        event.timeMicros(),
        event.channel(),
        event.transmitted(),
        event.acknowledged(),
        event.crcErrors(),
        event.rxTimeout());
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
    }
    assertThat(seen()).hasSize(1009);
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
