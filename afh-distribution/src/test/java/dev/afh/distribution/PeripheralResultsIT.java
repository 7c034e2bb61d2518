package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files and the sweeps of an experiment with peripherals. */
class PeripheralResultsIT {
  private static final String EXPERIMENT =
      """
      sources: [zigbee]
      policies: [noafh, {id: eafh, label: mine}]
      seeds: 2
      duration: 2s
      peripherals:
        - {name: mouse, link: {interval: 10ms, payload_bytes: 10}}
        - {name: '@tag', count: 2, interferers: [{type: all_channels, loss: 0.5}]}
      """;

  @TempDir Path folder;

  private Afh.Outcome run(String command, String experiment, String out, Object... flags)
      throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), experiment);
    return Afh.run(command, file, "--out", folder.resolve(out), "--format=json", List.of(flags));
  }

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  @Test
  void theCsvKeepsItsRowsAndColumnsAndThePeripheralsHaveTheirOwn() throws IOException {
    JsonNode noAfh = run("compare", EXPERIMENT, "several").succeeded().json().at("/results/0");
    run("compare", EXPERIMENT.substring(0, EXPERIMENT.indexOf("peripherals")), "one").succeeded();
    JsonNode worst =
        noAfh
            .get("peripherals")
            .valueStream()
            .min(Comparator.comparingDouble(each -> Afh.mean(each, "delivered_share")))
            .orElseThrow();
    String name = worst.get("name").asText();
    assertThat(noAfh.get("worst_peripheral").asText()).isEqualTo(name).startsWith("@tag-");
    assertThat(lines("several/results.csv"))
        .hasSize(3)
        .startsWith(
            lines("one/results.csv").get(0)
                + ",skipped_share,skipped_share_ci95,overruled_share,overruled_share_ci95,worst_peripheral")
        .element(1)
        .asString()
        .endsWith(",'" + name);
    assertThat(lines("several/peripherals.csv"))
        .hasSize(1 + 2 * 3)
        .anyMatch(
            row ->
                row.startsWith(
                    "zigbee,noafh,noafh,'"
                        + name
                        + ",simulated,2,"
                        + Afh.mean(worst, "pdr")
                        + ","));
    assertThat(folder.resolve("one/peripherals.csv")).doesNotExist();
  }

  @Test
  void aReportOfTheMostPeripheralsAndPoliciesStaysUnderFiveMegabytes() throws IOException {
    String experiment =
        IntStream.range(1, 64)
            .mapToObj(
                "{name: sensor-%d, interferers: [{type: wifi, channel: 1, loss: 0.3}]}"::formatted)
            .collect(
                Collectors.joining(
                    ", ",
                    "{link: {interval: 1s, payload_bytes: 20}, peripherals: [{name: quick, link: {interval: 7.5ms}}, ",
                    "]}"));
    run(
            "compare",
            experiment,
            "out",
            "--scenario=zigbee",
            "--scenario=constant-wifi",
            "--seeds=1",
            "--duration=45s",
            IntStream.range(0, 9).mapToObj(alpha -> "--policy=eafh:alpha=" + alpha).toList())
        .succeeded();
    assertThat(Files.size(folder.resolve("out/report.html"))).isLessThan(5_000_000);
  }

  @Test
  void shardsThatWereStoppedResumeAndMergeToTheWholeSweep() throws IOException {
    String sweep =
        EXPERIMENT + "sweep: {link.interval: [20ms, 0.04s], mouse.payload_bytes: {from: 5, to: 6}}";
    JsonNode whole = run("sweep", sweep, "whole").succeeded().json();
    assertThat(whole.at("/policies/3/label").asText())
        .isEqualTo("noafh:link.interval=40ms,mouse.payload_bytes=6");
    assertThat(whole.at("/results/0/events").asInt())
        .as("the mouse keeps its own interval")
        .isEqualTo(2 * (200 + 2 * 100));
    assertThat(whole.at("/results/3/events").asInt()).isEqualTo(2 * (200 + 2 * 50));

    run("sweep", sweep, "parts", "--shard=1/2").succeeded();
    run("sweep", sweep, "parts", "--shard=2/2").succeeded();
    Files.write(
        folder.resolve("parts/runs-2-of-2.jsonl"), lines("parts/runs-2-of-2.jsonl").subList(0, 3));
    assertThat(run("sweep", sweep, "parts", "--shard=2/2").succeeded().err())
        .contains("2 runs kept");
    Afh.run("merge", folder.resolve("parts"), "--out", folder.resolve("merged")).succeeded();
    for (String file : List.of("results.json", "results.csv", "peripherals.csv", "report.html")) {
      assertThat(folder.resolve("merged/" + file))
          .hasSameBinaryContentAs(folder.resolve("whole/" + file));
    }
  }

  /** The second gives the tags the interval that they had, which the sweep then cannot reach. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"loss: 0.5|loss: 0.6", "count: 2|count: 2, link: {interval: 20ms}"})
  void aSweepWithOtherPeripheralsDoesNotResume(String before, String after) throws IOException {
    String sweep = EXPERIMENT + "  - {name: key}\nsweep: {link.interval: [40ms]}";
    run("sweep", sweep, "out").succeeded();
    assertThat(run("sweep", sweep.replace(before, after), "out").err())
        .contains("holds the runs of another sweep");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "mine|mine.interval|'mine' is both a policy and a peripheral",
        "eafh|eafh.alpha|'eafh' is both a policy and a peripheral",
        "mouse|mose.interval|'mouse'",
        "mouse|mouse.min_channels|min_channels is the central's"
      })
  void anAxisThatIsUnclearOrWrongIsRefused(String name, String key, String message)
      throws IOException {
    Afh.Outcome outcome =
        run("sweep", EXPERIMENT.replace("mouse", name) + "sweep: {" + key + ": [7]}", "out");
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains("e.yaml", message);
  }

  @Test
  void aDefaultThatNoPeripheralTakesIsWarnedOf() throws IOException {
    assertThat(
            run(
                    "sweep",
                    EXPERIMENT,
                    "out",
                    "--set=@tag.interval=20ms",
                    "--vary=link.interval=30ms,50ms")
                .succeeded()
                .err())
        .contains("sweeping link.interval changes nothing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[{}]", "[null,{},{}]", "7"})
  void aLineWithDamagedPeripheralsIsNamed(String damaged) throws IOException {
    run("sweep", EXPERIMENT, "out", "--vary=mine.alpha=1").succeeded();
    List<String> lines = lines("out/runs-1-of-1.jsonl");
    lines.set(2, lines.get(2).replaceFirst("(\"peripherals\":).*", "$1" + damaged + "}"));
    Files.write(folder.resolve("out/runs-1-of-1.jsonl"), lines);
    assertThat(Afh.run("merge", folder.resolve("out")).err())
        .contains("its 'peripherals'", "delete this line");
  }

  @Test
  void whatWasStoredOfSeveralLinksStillOpens() throws IOException {
    Path stored = Afh.CHECKOUT.resolve("afh-distribution/src/test/stored/several-links-0.3.0");
    JsonNode then = new ObjectMapper().readTree(stored.resolve("results.json").toFile());
    JsonNode merged =
        Afh.run("merge", stored, "--format=json", "--out", folder.resolve("merged"))
            .succeeded()
            .json();
    assertThat(merged.get("sources")).isEqualTo(then.get("sources"));
    assertThat(merged.get("results")).isEqualTo(then.get("results"));
    assertThat(folder.resolve("merged/report.html")).content().contains("tag-1 and tag-2");
    JsonNode again =
        Afh.run(
                "sweep",
                stored.resolve("experiment.yaml"),
                "--format=json",
                "--out",
                folder.resolve("again"))
            .succeeded()
            .json();
    for (String metric : List.of("delivered_share", "goodput_kbps", "skipped_share")) {
      assertThat(again.findValues(metric)).hasSize(2 * 4).isEqualTo(then.findValues(metric));
    }
  }
}
