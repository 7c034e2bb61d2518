package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.math.Stats;
import dev.afh.library.AfhException;
import dev.afh.library.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Experiments with {@code peripherals}: their keys, their one radio, and their figures together.
 */
class SeveralLinksIT {
  private static final String FULL =
      "link: {interval: 30ms, phy: 2M, payload_bytes: 251, send_every: 0s}";

  @TempDir Path folder;

  private Afh.Outcome compare(String keys, String... flags) throws IOException {
    Files.writeString(folder.resolve("clean.yaml"), "{interferers: [], background_loss: 0}");
    Path file =
        Files.writeString(
            folder.resolve("e.yaml"),
            "sources: [clean.yaml]\npolicies: [noafh]\nseeds: 1\nduration: 30s\n"
                + keys.replace("; ", "\n"));
    return Afh.run("compare", file, "--format=json", List.of(flags));
  }

  private static List<Double> means(Afh.Outcome outcome, String metric) {
    return outcome
        .succeeded()
        .json()
        .at("/results/0/peripherals")
        .valueStream()
        .map(each -> Afh.mean(each, metric))
        .toList();
  }

  private static List<String> keys(Afh.Outcome outcome, String key) {
    return outcome
        .succeeded()
        .json()
        .at("/sources/0/peripherals")
        .valueStream()
        .map(each -> each.at("/link/" + key).asText())
        .toList();
  }

  /** The first has 4,510 µs for exchanges of 1,392, and the second the rest: 3 and 17 an event. */
  @Test
  void spareTimeGoesToTheLinkThatConnectedLast() throws IOException {
    Afh.Outcome outcome = compare(FULL + "; peripherals: [{name: a}, {name: b}]");
    assertThat(means(outcome, "goodput_kbps"))
        .usingElementComparator(Comparator.comparing(Math::round))
        .containsExactly(201.0, 1138.0);
    assertThat(means(outcome, "pdr")).as("a try that is cut is no loss").containsOnly(1.0);
    assertThat(keys(outcome, "anchor_offset")).containsExactly("0s", "4.806ms");
    assertThat(keys(outcome, "reserved_length")).containsOnly("4.761ms");
    assertThat(outcome.err()).isEmpty();
    assertThat(
            means(
                compare(
                    FULL + "; peripherals: [{name: a}, {name: b}]", "--set=b.anchor_offset=15ms"),
                "goodput_kbps"))
        .allMatch(kbps -> Math.abs(kbps - 669.3) < 1);
  }

  @Test
  void aSkippedEventIsNoLossAndIsWarnedOf() throws IOException {
    Afh.Outcome outcome =
        compare(
            "peripherals: [{name: a}, {name: b, link: {anchor_offset: 1ms}}, {name: c}]",
            "--policy=eafh");
    assertThat(means(outcome, "skipped_share")).containsExactly(0.5, 0.5, 0.0);
    assertThat(means(outcome, "delivered_share")).containsOnly(1.0);
    assertThat(means(outcome, "min_channels")).containsOnly(37.0);
    assertThat(keys(outcome, "reserved_length")).containsOnly("1.19ms");
    assertThat(outcome.err())
        .contains("warning: the links do not fit", "events of a, b (", "at least 3.705ms");
  }

  @Test
  void theirFiguresTogetherPoolPacketsAddGoodputAndAverageTheRest() throws IOException {
    Afh.Outcome outcome =
        compare(
            """
        link: {payload_bytes: 20, send_every: 100ms, max_packets_per_event: 1, sender: peripheral}
        peripherals:
          - {name: a, link: {interval: 10ms}}
          - {name: b, link: {interval: 30ms}, interferers: [{type: all_channels, loss: 0.2}]}""");
    JsonNode all = outcome.json().at("/results/0");
    List<Double> pdrs = means(outcome, "pdr");
    assertThat(pdrs.get(0)).as("it does not hear the other's interferer").isOne();
    assertThat(pdrs.get(1)).isLessThan(0.85);
    assertThat(Afh.mean(all, "pdr")).isCloseTo((3 + pdrs.get(1)) / 4, within(1e-12));
    assertThat(Afh.mean(all, "goodput_kbps"))
        .isCloseTo(Stats.of(means(outcome, "goodput_kbps")).sum(), within(1e-12));
    assertThat(Afh.mean(all, "peripheral_radio_ua"))
        .isCloseTo(Stats.meanOf(means(outcome, "peripheral_radio_ua")), within(1e-9));
    assertThat(all.get("events").asInt()).isEqualTo(4000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"eafh", "oracle", "silabs-energy"})
  void onePeripheralFaresAsTheLoneLinkDoes(String policy) throws IOException {
    String link = "link: {payload_bytes: 100, peripheral_latency: 2, send_every: 70ms}";
    String[] flags = {"--scenario=crowded-wifi-traffic", "--policy=" + policy};
    JsonNode lone = compare(link, flags).json().at("/results/0");
    JsonNode listed =
        compare(link + "; peripherals: [{name: peripheral}]", flags)
            .json()
            .at("/results/0/peripherals/0");
    for (String metric :
        List.of("pdr", "goodput_kbps", "latency_ms_p99", "mean_channels", "link_drops")) {
      assertThat(Afh.mean(listed, metric)).as(metric).isEqualTo(Afh.mean(lone, metric));
    }
    assertThat(lone.has("peripherals") || lone.get("metrics").has("skipped_share")).isFalse();
  }

  @Test
  void aFlagBeatsAnEntryWhichBeatsTheDefaults() throws IOException {
    Afh.Outcome outcome =
        compare(
            "peripherals: [{name: a}, {name: b, link: {interval: 40ms}}, {name: s, count: 2, link: {interval: 40ms}}]",
            "--set=s-2.interval=160ms",
            "--set=s.interval=80ms",
            "--set=link.interval=10ms");
    assertThat(keys(outcome, "interval")).containsExactly("10ms", "40ms", "80ms", "160ms");
    assertThat(outcome.json().at("/results/0/peripherals").findValuesAsText("name"))
        .containsExactly("a", "b", "s-1", "s-2");
  }

  @Test
  void aDeadLinkCountsAgainstAllThoughItSendsNothing() throws IOException {
    Afh.Outcome outcome =
        compare(
            "peripherals: [{name: a}, {name: b, interferers: [{type: all_channels, loss: 1, from: 3s}]}]");
    assertThat(means(outcome, "delivered_share").get(1)).isCloseTo(0.1, within(0.001));
    assertThat(Afh.mean(outcome.json().at("/results/0"), "delivered_share"))
        .isCloseTo(0.55, within(0.001));
  }

  @Test
  void aLinkFollowsTheOneBeforeItAndLiesWithinItsInterval() throws IOException {
    Afh.Outcome outcome =
        compare("peripherals: [{name: a, link: {anchor_offset: 3001ms}}, {name: b}]");
    assertThat(keys(outcome, "anchor_offset")).containsExactly("1ms", "2.235ms");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void theLibraryTakesThemToo() {
    Findings.Row row =
        dev.afh.library.Afh.create()
            .comparison()
            .scenario("zigbee")
            .policy("oracle")
            .seeds(1)
            .duration(Duration.ofSeconds(10))
            .peripheral("{name: s, count: 2, link: {payload_bytes: 10}}")
            .link("s-2.payload_bytes", "20")
            .run()
            .rows()
            .get(0);
    assertThat(row.peripherals()).containsExactly("s-1", "s-2");
    assertThat(
            List.of(
                row.mean("s-1.goodput_kbps"),
                row.mean("s-2.goodput_kbps"),
                row.mean("goodput_kbps")))
        .containsExactly(4.0, 8.0, 12.0);
    assertThatThrownBy(() -> row.mean("s-3.pdr"))
        .isInstanceOf(AfhException.class)
        .hasMessageContaining("s-1, s-2");
  }

  @Test
  void sixtyFourWorkEvenWhereFewFit() throws IOException {
    Afh.Outcome outcome =
        compare(
            "link: {interval: 7.5ms}; peripherals: [{name: s, count: 64}]",
            "--policy=spectrum",
            "--duration=5s");
    assertThat(means(outcome, "skipped_share"))
        .hasSize(64)
        .allMatch(share -> share > 0.8 && share < 1);
    assertThat(means(outcome, "link_drops")).containsOnly(0.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      [{name: a, count: 64}, {name: b}]                        | this makes 65 peripherals, and a central can have 64 at most
      [{name: a, count: 65}]                                   | count must be a whole number from 1 to 64
      [{name: a}, {name: a}]                                   | two peripherals are called 'a'
      [{name: a-2}, {name: a, count: 2}]                       | two peripherals are called 'a-2'
      [{name: link}]                                           | rename it
      [{name: all}]                                            | rename it
      [{count: 2}]                                             | a peripheral needs the key 'name'
      []                                                       | must list at least one
      [{name: a, interval: 1s}]                                | unknown key 'interval'
      [{name: a, link: {intervall: 1s}}]                       | unknown key 'intervall'
      [{name: a, link: {min_channels: 9}}]                     | min_channels is the central's
      [{name: a, link: {min_update_spacing: 1s}}]              | min_update_spacing is the central's
      [{name: a, link: {model: event}}]                        | needs the packet model
      [{name: a, link: {interval: 3s}}]                        | raise link.supervision_timeout
      [{name: a, link: {reserved_length: 100us}}]              | raise link.reserved_length
      [{name: a, interferers: [{type: wifi, loss: 1}]}]        | channel
      [{name: a, interferers: [{type: ble, level_dbm: -40}]}]  | remove level_dbm
      """)
  void aBadEntryIsNamedWithItsLine(String peripherals, String message) throws IOException {
    Afh.Outcome outcome = compare("peripherals: " + peripherals);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).hasLineCount(1).contains("e.yaml:5", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      mose.interval=1s         | unknown peripheral 'mose'
      mouse.min_channels=9     | min_channels is the central's
      mouse.interval=soon      | interval
      """)
  void aBadFlagIsNamed(String assignment, String message) throws IOException {
    Afh.Outcome outcome = compare("peripherals: [{name: mouse}]", "--set=" + assignment);
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).hasLineCount(1).contains("--set " + assignment, message);
  }
}
