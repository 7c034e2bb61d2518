package dev.afh.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepIT {
  private static final List<String> FILES = List.of("results.json", "results.csv", "report.html");

  private static final Path STORED = Afh.CHECKOUT.resolve("afh-distribution/src/test/stored");

  @TempDir Path folder;
  private Path experiment;

  @BeforeEach
  void writeExperiment() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        IntStream.range(0, 500)
            .mapToObj(
                event -> 20 * event + "," + event % 37 + "," + (event % 37 < 5 ? 0 : 1) + "\n")
            .collect(joining("", "time_ms,channel,acked\n", "")));
    experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            """
        sources: [fast-dynamics, {trace: t.csv}]
        policies: [silabs-energy, {id: eafh, label: mine}]
        sweep:
          mine.alpha: {from: 0.1, to: 0.3, step: 0.1}
          eafh.preset: [paper, firmware]
          link.min_update_spacing: {from: 0s, to: 1s, step: 1s}
        seeds: 3
        duration: 10s
        """);
  }

  private Afh.Outcome sweep(String out, Object... more) {
    return Afh.run("sweep", experiment, "--out", folder.resolve(out), List.of(more));
  }

  private void assertSameAsWhole(String out) {
    sweep("whole").succeeded();
    FILES.forEach(
        file ->
            assertThat(folder.resolve(out).resolve(file))
                .hasSameBinaryContentAs(folder.resolve("whole").resolve(file)));
  }

  @Test
  void eachPointOfTheGridIsTheComparisonWithThoseSettings() {
    JsonNode json = sweep("out", "--format", "json").succeeded().json();
    assertThat(json.get("policies")).hasSize(2 + 3 * 2 * 2);
    assertThat(json.get("left_out")).hasSize(2);
    JsonNode last = json.at("/results/13");
    assertThat(last.get("label").asText())
        .isEqualTo("mine:alpha=0.3,preset=firmware,link.min_update_spacing=1s");
    assertThat(last.get("metrics"))
        .isEqualTo(
            Afh.compare(
                    "--scenario",
                    "fast-dynamics",
                    "--policy",
                    "eafh:preset=firmware,alpha=0.3",
                    "--set",
                    "link.min_update_spacing=1s",
                    "--seeds",
                    3,
                    "--duration",
                    "10s")
                .at("/0/metrics"));
  }

  @Test
  void theFrontIsWhatNothingBeats() {
    List<Object> flags =
        List.of(
            "sweep",
            "--scenario",
            "slow-dynamics",
            "--vary",
            "eafh.short_window=10,20,40",
            "--vary",
            "eafh.base_exclusion=1s,4s,16s",
            "--seeds",
            2,
            "--out",
            folder);
    List<JsonNode> results =
        Afh.run(flags, "--format", "json").succeeded().json().get("results").valueStream().toList();
    String table = Afh.run(flags).succeeded().out();
    for (JsonNode result : results) {
      boolean isBeaten =
          results.stream()
              .anyMatch(
                  other -> {
                    double pdr = Afh.mean(other, "pdr") - Afh.mean(result, "pdr");
                    double channels =
                        Afh.mean(other, "median_channels") - Afh.mean(result, "median_channels");
                    return pdr >= 0 && channels >= 0 && pdr + channels > 0;
                  });
      assertThat(result.get("on_front").booleanValue()).isEqualTo(!isBeaten);
      assertThat(table).contains((isBeaten ? "    " : "  * ") + result.get("label").asText() + " ");
    }
    assertThat(table)
        .contains(
            "Highest PDR: "
                + Collections.max(
                        results, Comparator.comparingDouble(result -> Afh.mean(result, "pdr")))
                    .get("label")
                    .asText());
  }

  @Test
  void anInterruptedSweepResumesAfterItsLastWholeLine() throws IOException {
    sweep("out").succeeded();
    Path journal = folder.resolve("out/runs-1-of-1.jsonl");
    List<String> lines = Files.readAllLines(journal);
    Files.writeString(
        journal, String.join("\n", lines.subList(0, 31)) + "\n" + lines.get(31).substring(0, 50));
    assertThat(sweep("out", "--threads", 1).succeeded().err()).contains("30 runs kept, 48 to do");
    assertThat(Files.readAllLines(journal)).containsExactlyInAnyOrderElementsOf(lines);
    assertSameAsWhole("out");
  }

  @Test
  void anotherSweepsRunsAreNeitherUsedNorLost() throws IOException {
    sweep("out").succeeded();
    String journal = Files.readString(folder.resolve("out/runs-1-of-1.jsonl"));
    Files.writeString(folder.resolve("t.csv"), "10000,1,0\n", StandardOpenOption.APPEND);
    assertThat(sweep("out").err()).contains("holds the runs of another sweep");
    assertThat(folder.resolve("out/runs-1-of-1.jsonl")).hasContent(journal);
  }

  @Test
  void gnuParallelGivesTheUnshardedBytes() throws Exception {
    Prerequisites.program("parallel", "parallel");
    Afh.execute(
            folder,
            "env",
            "AFH=" + Afh.LAUNCHER,
            Afh.CHECKOUT.resolve("examples/sweeps/parallel.sh"),
            experiment,
            3,
            folder.resolve("out put"))
        .succeeded();
    assertSameAsWhole("out put");
  }

  @Test
  void aMergeNamesWhatIsWrongAndNeedsNoInput() throws IOException {
    Stream.of(1, 2, 3).forEach(shard -> sweep("s" + shard, "--shard", shard + "/3").succeeded());
    sweep("again", "--shard", "2/3").succeeded();
    sweep("other", "--shard", "3/3", "--seeds", 2).succeeded();
    Function<String, Afh.Outcome> merge =
        names ->
            Afh.run(
                "merge",
                Splitter.on(' ').splitToStream(names).map(folder::resolve).toList(),
                "--out",
                folder.resolve("merged"));

    assertThat(merge.apply("s1 s3").err()).contains("shard 2/3 is missing");
    assertThat(merge.apply("s1 s2 again s3").err()).contains("shard 2/3 is doubled", "again");
    assertThat(merge.apply("other s1 s2").err())
        .contains("other/runs-3-of-3.jsonl is foreign", "shard 3/3 is missing");
    Path journal = folder.resolve("again/runs-2-of-3.jsonl");
    Files.write(journal, Files.readAllLines(journal).subList(0, 20));
    assertThat(merge.apply("s1 again s3"))
        .satisfies(
            outcome -> assertThat(outcome.err()).contains("shard 2/3", "unfinished by 7 runs"),
            outcome -> assertThat(outcome.code()).isEqualTo(2));
    assertThat(folder.resolve("merged")).doesNotExist();

    Path moved = Files.move(folder.resolve("t.csv"), folder.resolve("away"));
    merge.apply("s3 s1 s2").succeeded();
    Files.move(moved, folder.resolve("t.csv"));
    assertSameAsWhole("merged");
  }

  @Test
  void aFaultySettingFailsAloneInShardsToo() throws IOException {
    PluginJars.jar(
        folder.resolve("plugins/p.jar"),
        PluginJars.compile(
            folder,
            PluginJars.policy(
                "mine", "return settings.keepChannels() == 7 ? null : ChannelMap.ALL;", "")));
    Stream.of(1, 2)
        .forEach(
            shard ->
                Afh.run(
                        "sweep",
                        "--plugins",
                        folder.resolve("plugins"),
                        "--vary",
                        "mine.keep_channels=6,7",
                        "--scenario",
                        "zigbee",
                        "--duration",
                        "1s",
                        "--shard",
                        shard + "/2",
                        "--out",
                        folder.resolve("shards"))
                    .succeeded());
    Afh.Outcome merged = Afh.run("merge", folder.resolve("shards"), "--format", "json");
    assertThat(merged.code()).isEqualTo(1);
    assertThat(merged.err())
        .contains("policy 'mine:keep_channels=7' failed on zigbee: with seed 1,");
    assertThat(merged.json().get("results").findValuesAsText("label"))
        .containsExactly("mine:keep_channels=6");
  }

  @Test
  void aRunThatFailedIsTriedAgainOnResuming() throws IOException {
    sweep("out").succeeded();
    Path journal = folder.resolve("out/runs-1-of-1.jsonl");
    Files.writeString(
        journal,
        Files.readString(journal)
            .replaceFirst("\\{\"run\":4,.*", "{\"run\":4,\"failure\":\"out of memory\"}"));
    assertThat(Afh.run("merge", folder.resolve("out")).err()).contains("out of memory");
    assertThat(sweep("out").succeeded().err()).contains("1 to do");
    Afh.run("merge", folder.resolve("out"), "--out", folder.resolve("merged")).succeeded();
    assertSameAsWhole("merged");
  }

  @Test
  void theOutputNamesTheSettingsThatRan() {
    List<Object> flags =
        List.of(
            "sweep",
            "--scenario",
            "zigbee",
            "--policy",
            "eafh:alpha=1,short_window=9",
            "--vary",
            "eafh.alpha=0",
            "--vary",
            "link.interval=100ms",
            "--seeds",
            1,
            "--out",
            folder);
    assertThat(Afh.run(flags).succeeded().out())
        .contains(" eafh:short_window=9,alpha=0,link.interval=100ms ")
        .doesNotContain("20ms");
    assertThat(folder.resolve("results.csv")).content().contains(",interval=100ms,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      eafh.long_window={from: 1, to: 1e12}       | 12,000,000,000,002 combinations
      eafh.alpah=1,2                             | did you mean 'alpha'?
      eahf.alpha=1,2                             | did you mean 'eafh'?
      alpha=1,2                                  | as in eafh.alpha
      eafh.short_window=10,0                     | short_window must be from 1 to 10000, not 0
      eafh.short_window=10,010                   | is in the grid twice
      eafh.timeout={from: 1s, to: 2s, step: 0s}  | step must be above 0
      link.interval=10ms,20ms                    | a recording is replayed at its own interval
      """)
  void aBadGridIsRefusedBeforeAnyWork(String axis, String message) {
    Afh.Outcome outcome = sweep("out", "--vary", axis);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  /** The folder holds files as format 1 wrote them. They must never be rewritten. */
  @Test
  void whatWasStoredInFormatOneStillOpens() throws IOException {
    Path stored = STORED.resolve("format-1");
    JsonNode merged =
        Afh.run("merge", stored, "--format", "json", "--out", folder.resolve("merged"))
            .succeeded()
            .json();
    JsonNode then = new ObjectMapper().readTree(stored.resolve("results.json").toFile());
    JsonNode again =
        Afh.run(
                "sweep",
                stored.resolve("experiment.yaml"),
                "--format",
                "json",
                "--out",
                folder.resolve("again"))
            .succeeded()
            .json();
    assertThat(merged.findValues("pdr")).hasSize(5).isEqualTo(then.findValues("pdr"));
    // The recording's own PDR and the scenario's two. The last two are replays by another method.
    assertThat(again.findValues("pdr"))
        .hasSize(5)
        .startsWith(then.findValues("pdr").subList(0, 3).toArray(JsonNode[]::new));
    assertThat(again.findValuesAsText("replay_method")).containsExactly("hidden-markov-1");
  }

  /** The same, for the keys, metrics and trace columns that release 0.2.0 added. */
  @Test
  void whatWasStoredOfThePacketModelStillOpens() throws IOException {
    Path stored = STORED.resolve("format-1-packet-model");
    JsonNode then = new ObjectMapper().readTree(stored.resolve("results.json").toFile());
    Map.of("merge", stored, "sweep", stored.resolve("experiment.yaml"))
        .forEach(
            (command, input) -> {
              JsonNode now =
                  Afh.run(command, input, "--format", "json", "--out", folder.resolve(command))
                      .succeeded()
                      .json();
              for (String metric : List.of("goodput_kbps", "latency_ms_p99", "availability")) {
                assertThat(now.findValues(metric)).hasSize(2).isEqualTo(then.findValues(metric));
              }
            });
    JsonNode trace =
        Afh.run("trace", "info", stored.resolve("trace.csv"), "--format", "json")
            .succeeded()
            .json();
    assertThat(trace.get("first_try_pdr").doubleValue()).isEqualTo(74.0 / 99);
    assertThat(trace.at("/drops/0/cause").asText()).isEqualTo("supervision_timeout");
  }

  @Test
  void anEarlierReleasesJournalIsNotAddedTo() throws IOException {
    Path stored = STORED.resolve("format-1");
    Path journal =
        Files.copy(stored.resolve("runs-1-of-1.jsonl"), folder.resolve("runs-1-of-1.jsonl"));
    assertThat(Afh.run("sweep", stored.resolve("experiment.yaml"), "--out", folder).err())
        .contains("holds runs of afh 0.1.0", "afh merge");
    assertThat(journal).hasSameBinaryContentAs(stored.resolve("runs-1-of-1.jsonl"));
  }

  /** Release 0.2.0 took this recording's packets for empty ones, and a merge must not hide that. */
  @Test
  void aFinishedSweepOverLinkKeysMergesToWhatItDid() throws IOException {
    Path stored = STORED.resolve("link-sweep-0.2.0/finished");
    assertThat(Afh.run("merge", stored, "--out", folder).succeeded().out())
        .contains("taken as that of empty packets on 1M (the default)");
    for (String file : List.of("results.json", "results.csv")) {
      assertThat(folder.resolve(file)).hasSameBinaryContentAs(stored.resolve(file));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/2", "2/2", "1/1"})
  void onlyItsOwnReleaseCanFinishASweep(String shard) throws IOException {
    Path stored = STORED.resolve("link-sweep-0.2.0");
    Path original = stored.resolve("unfinished/runs-1-of-2.jsonl");
    Path out = Files.createDirectory(folder.resolve("out"));
    Path journal = Files.copy(original, out.resolve(original.getFileName()));
    Afh.Outcome sweep =
        Afh.run("sweep", stored.resolve("experiment.yaml"), "--shard", shard, "--out", out);
    assertThat(sweep.code()).isEqualTo(2);
    assertThat(sweep.err()).contains("holds runs of afh 0.2.0, and nothing else can finish");
    assertThat(out.toFile().list()).containsExactly("runs-1-of-2.jsonl");
    assertThat(journal).hasSameBinaryContentAs(original);
    assertThat(Afh.run("merge", out).err())
        .contains("shard 2/2 is missing", "only afh 0.2.0 can finish");
  }

  @Test
  void aSweepOfTheFirstReleaseThatWasStoppedNamesThatRelease() throws IOException {
    List<String> lines = Files.readAllLines(STORED.resolve("format-1/runs-1-of-1.jsonl"));
    Files.write(folder.resolve("runs-1-of-1.jsonl"), lines.subList(0, 4));
    assertThat(Afh.run("merge", folder).err())
        .contains("unfinished by 5 runs", "only afh 0.1.0 can finish");
  }

  @Test
  void onlyItsOwnPluginCanFinishASweep() throws IOException {
    Map<String, byte[]> classes =
        new TreeMap<>(
            PluginJars.compile(folder, PluginJars.policy("mine", "return ChannelMap.ALL;", "")));
    Path first = PluginJars.jar(folder.resolve("first/p.jar"), classes);
    classes.put("NOTICE", new byte[1]);
    Path second = PluginJars.jar(folder.resolve("second/p.jar"), classes);
    Path out = folder.resolve("out");
    List<Object> sweep =
        List.of(
            "sweep",
            "--vary=mine.keep_channels=6,7",
            "--scenario=zigbee",
            "--duration=1s",
            "--out",
            out);
    Afh.run(sweep, "--plugins", first, "--shard=1/2").succeeded();
    String plugin =
        "the plugin of 'mine' whose SHA-256 is "
            + Hashing.sha256().hashBytes(Files.readAllBytes(first));
    assertThat(Afh.run(sweep, "--plugins", second, "--shard=2/2").err())
        .contains("holds runs of " + plugin);
    assertThat(Afh.run("merge", out).err())
        .contains("shard 2/2 is missing", "only " + plugin + " can finish");
    Afh.run(sweep, "--plugins", first, "--shard=2/2").succeeded();
    Afh.run("merge", out).succeeded();
  }

  @Test
  void aShardIsRefusedBesideOnesThatItCouldNotBeMergedWith() {
    sweep("out", "--shard", "1/2").succeeded();
    assertThat(sweep("out", "--shard", "2/2", "--seeds", 2).err())
        .contains("holds the runs of another sweep");
    assertThat(sweep("out", "--shard", "2/3").err()).contains("keep to 2 shards");
    assertThat(Afh.run("merge", folder.resolve("out")).err())
        .endsWith("shard 2/2 is missing: run it, or add its folder\n");
    sweep("out").succeeded();
  }
}
