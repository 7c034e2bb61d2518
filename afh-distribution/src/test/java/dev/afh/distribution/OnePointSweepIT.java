package dev.afh.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sweep of one point, and its merge, say what the comparison with those settings says. */
class OnePointSweepIT {
  private static final List<String> LINKS =
      List.of(
          "min_channels=9",
          "payload_bytes=251 send_every=0s",
          "interval=7.5ms phy=2M",
          "measured_phy=2M measured_payload_bytes=27 assumed_burst=1ms payload_bytes=100");

  private static final String CAPTURE = "faults/avoided-channels.pcap";

  /** Several to an experiment, as each command takes long to start. */
  private static final Map<String, List<String>> SOURCES =
      Map.of(
          "scenarios",
          List.of("fast-dynamics", "wifi-traffic", "air.yaml", "table.csv"),
          "recordings",
          List.of(
              "{trace: one-packet/zigbee_noafh_seed1.csv}",
              "{trace: saturated/zigbee_noafh_seed1.csv}",
              "{trace: layout.log, layout: 'at {time_ms} on {channel}: {acked}'}",
              "{trace: console.log}"));

  private static final String SWEEPS_ADVICE =
      "The best of many settings owes something to chance, so confirm it with another --first-seed.";

  @TempDir static Path inputs;
  @TempDir Path folder;

  /** What a command showed, with the swept keys taken out of its labels. */
  private record Shown(
      List<JsonNode> figures,
      List<String> measuredWith,
      List<String> notes,
      List<String> warnings) {}

  @BeforeAll
  static void writeSources() throws IOException {
    Files.writeString(
        inputs.resolve("air.yaml"),
        "interferers: [{type: wifi, channel: 6, duty: 0.1, burst: 167us}, {type: wifi, channel: 1, loss: 0.3}]");
    Files.writeString(
        inputs.resolve("table.csv"),
        text(37, channel -> ",ch" + channel, "time_s")
            + text(37, channel -> channel < 9 ? ",0.4" : ",0", "\n0")
            + text(37, channel -> ",0.1", "\n2")
            + "\n");
    Files.writeString(
        inputs.resolve("layout.log"),
        text(
            300,
            event ->
                "at %d on %d: %d\n".formatted(30 * event, event % 37, Math.min(1, event % 37 / 5)),
            ""));
    // Its one flaw is that it misses losses, of which its reader warns in place of the results.
    Files.writeString(
        inputs.resolve("console.log"),
        text(
            800,
            event ->
                "[00:00:%02d.%03d,000] <dbg> bt_afh.conn_chm_remap: e: %d c: %d m: 0x1fffffffff p: 1\n"
                    .formatted(event / 50, event % 50 * 20, event, event % 37),
            ""));
    List<String> run = List.of("--scenario=zigbee", "--policy=noafh", "--seeds=1", "--duration=6s");
    Afh.compare(run, "--record", inputs.resolve("one-packet"));
    Afh.compare(
        run,
        "--set=link.payload_bytes=251",
        "--set=link.send_every=0s",
        "--record",
        inputs.resolve("saturated"));
  }

  private static String text(int count, IntFunction<String> part, String start) {
    return IntStream.range(0, count).mapToObj(part).collect(joining("", start, ""));
  }

  static Stream<Arguments> sourcesAndLinks() {
    return Stream.of("scenarios", "recordings", "a capture")
        .flatMap(kind -> LINKS.stream().map(link -> Arguments.of(kind, link)));
  }

  @ParameterizedTest
  @MethodSource("sourcesAndLinks")
  void itEqualsTheComparison(String kind, String link) throws IOException {
    List<String> sources =
        SOURCES.containsKey(kind)
            ? SOURCES.get(kind)
            : List.of("{trace: " + WarmAfh.quote(Prerequisites.recording(CAPTURE)) + "}");
    Path experiment =
        Files.writeString(
            Files.createTempFile(inputs, "experiment", ".yaml"),
            "{policies: [noafh, eafh], seeds: 2, duration: 3s, sources: " + sources + "}");
    List<String> keys = Splitter.on(' ').splitToList(link);
    Shown compared =
        shown("compare", experiment, keys.stream().map(key -> "--set=link." + key).toList());
    // A recording has its own interval, so that key can only be set, which is warned of.
    List<String> varied =
        keys.stream()
            .map(
                key ->
                    (!kind.equals("scenarios") && key.startsWith("interval") ? "--set" : "--vary")
                        + "=link."
                        + key)
            .toList();
    assertThat(compared.figures).hasSize(sources.size() * 2 * 4);
    assertThat(shown("sweep", experiment, varied)).isEqualTo(compared);
    assertThat(shown("merge", folder.resolve("sweep"))).isEqualTo(compared);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "link.interval=15ms link.min_channels=9",
        "tag.phy=2M tag-2.interval=60ms mouse.assumed_burst=1ms"
      })
  void itEqualsTheComparisonOfSeveralLinks(String link) throws IOException {
    Path experiment =
        Files.writeString(
            Files.createTempFile(inputs, "experiment", ".yaml"),
            """
            {policies: [noafh, eafh], seeds: 2, duration: 3s,
             sources: [air.yaml, {trace: one-packet/zigbee_noafh_seed1.csv}],
             peripherals: [{name: mouse, link: {interval: 7.5ms, payload_bytes: 10}},
                           {name: tag, count: 2, interferers: [{type: wifi, channel: 11, loss: 0.4}]}]}
            """);
    List<String> keys = Splitter.on(' ').splitToList(link);
    Shown compared = shown("compare", experiment, Lists.transform(keys, key -> "--set=" + key));
    assertThat(compared.figures).hasSize(2 * 2 * 6);
    assertThat(shown("sweep", experiment, Lists.transform(keys, key -> "--vary=" + key)))
        .isEqualTo(compared);
    assertThat(shown("merge", folder.resolve("sweep"))).isEqualTo(compared);
  }

  @Test
  void aRemarkNamesNoSingleValueOfWhatASweepVaries() {
    assertThat(
            Afh.run(
                    List.of(
                        "sweep",
                        "--scenario=zigbee",
                        "--policy=noafh",
                        "--seeds=1",
                        "--duration=1s"),
                    List.of(
                        "--vary=link.assumed_burst=1ms,2ms",
                        "--vary=link.measured_phy=1M,2M",
                        "--out",
                        folder))
                .succeeded()
                .out())
        .contains(
            "that of the measured packets in each label", "bursts of the length in each label");
  }

  private Shown shown(String command, Object... arguments) throws IOException {
    Path out = folder.resolve(command);
    Afh.Outcome outcome = Afh.run(command, List.of(arguments), "--out", out).succeeded();
    JsonNode json = new ObjectMapper().readTree(out.resolve("results.json").toFile());
    List<String> notes =
        outcome
            .out()
            .lines()
            .filter(line -> line.matches("  \\S.*\\.") && !line.startsWith("  Highest PDR"))
            .map(
                line ->
                    line.replaceAll(":(link|tag)\\.\\S*\\w", "").replace(SWEEPS_ADVICE, "").strip())
            .toList();
    List<String> measuredWith = json.findValuesAsText("loss_measured_with");
    for (String packets : measuredWith) {
      assertThat(notes).anyMatch(note -> note.contains(packets));
      assertThat(out.resolve("report.html")).content().contains("taken as that of " + packets);
    }
    return new Shown(
        json.get("results")
            .valueStream()
            .flatMap(
                result ->
                    Stream.of(
                            "metrics",
                            "counters",
                            "events_by_map_size",
                            "excluded_s_by_channel",
                            "peripherals",
                            "worst_peripheral")
                        .filter(result::has)
                        .map(result::required))
            .toList(),
        measuredWith,
        notes,
        outcome.err().lines().filter(line -> line.startsWith("warning: ")).toList());
  }
}
