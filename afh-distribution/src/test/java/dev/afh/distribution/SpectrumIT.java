package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the spectrum policy to its lead over eAFH. */
class SpectrumIT {
  private static final int FIRST_SEED = 1001;
  private static final List<String> OTHER_ENVIRONMENTS =
      List.of(
          "two-access-points",
          "wide-wifi",
          "zigbee",
          "microwave-oven",
          "walking",
          "short-bursts",
          "drifting-fade",
          "blackouts");

  /** In these, fewer than six channels lose under 2% on average. */
  private static final List<String> CROWDED_TABLES =
      List.of(
          "grenoble-0-39",
          "soda-11-4",
          "soda-37-30",
          "soda-38-26",
          "soda-7-16",
          "tutornet-27-31",
          "tutornet-29-31",
          "tutornet-31-30",
          "tutornet-39-37",
          "tutornet-5-2",
          "tutornet-6-3");

  private static final List<String> OPEN_TABLES =
      List.of(
          "grenoble-20-9",
          "grenoble-21-2",
          "grenoble-29-18",
          "strasbourg-16-26",
          "strasbourg-23-18",
          "strasbourg-29-9");

  private record Figures(double lostPercent, double channels, double updates) {}

  private record Comparison(String sources, ListMultimap<String, JsonNode> byPolicy) {
    /** The means over the sources. */
    Figures of(String policy) {
      return new Figures(
          100 * (1 - mean(policy, "pdr")),
          mean(policy, "median_channels"),
          mean(policy, "updates_per_minute"));
    }

    private double mean(String policy, String metric) {
      return byPolicy.get(policy).stream()
          .mapToDouble(result -> Afh.mean(result, metric))
          .average()
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "constant-wifi, 0s", "slow-dynamics, 0s", "fast-dynamics, 0s",
    "constant-wifi, 1s", "slow-dynamics, 1s", "fast-dynamics, 1s"
  })
  void halvesTheLossesAndUpdatesOfEafh(String scenario, String spacing) {
    Comparison comparison = compare(scenario(scenario), spacing, 20, "pdr-exclusion");
    Figures spectrum = comparison.of("spectrum");
    Figures eafh = comparison.of("eafh");
    assertThat(spectrum.lostPercent())
        .isLessThanOrEqualTo(eafh.lostPercent() / 2)
        .isLessThanOrEqualTo(comparison.of("pdr-exclusion").lostPercent() + 0.05);
    assertThat(spectrum.channels()).isGreaterThanOrEqualTo(eafh.channels() - 0.5);
    assertThat(spectrum.updates()).isLessThanOrEqualTo(eafh.updates() / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void beatsEafhAtHome(String spacing) {
    assertBeatsEafh(scenario("residential"), spacing);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void beatsEafhOnARealLog(String spacing) {
    assertBeatsEafh(
        "sources: [{trace: %s, layout: '%s'}]"
            .formatted(
                WarmAfh.quote(Prerequisites.recording("nrf-qos-rtt.log")), RecordingsIT.QOS_LAYOUT),
        spacing);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void halvesTheExcessOverTheOracleElsewhere(String spacing) {
    double spectrumExcess = 0;
    double eafhExcess = 0;
    for (String scenario : OTHER_ENVIRONMENTS) {
      Comparison comparison = compare(scenario(scenario), spacing, 5, "oracle");
      double spectrum = comparison.of("spectrum").lostPercent();
      double eafh = comparison.of("eafh").lostPercent();
      assertThat(spectrum).as(scenario).isLessThanOrEqualTo(eafh + 0.1);
      assertKeepsChannelsWithFewerUpdates(scenario, comparison);
      spectrumExcess += spectrum - comparison.of("oracle").lostPercent();
      eafhExcess += eafh - comparison.of("oracle").lostPercent();
    }
    assertThat(spectrumExcess).isLessThanOrEqualTo(eafhExcess / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void sitsStillUnderEvenLoss(String spacing) {
    Figures spectrum = compare(scenario("even-loss"), spacing, 5, "noafh").of("spectrum");
    assertThat(spectrum.channels()).isGreaterThanOrEqualTo(34);
    assertThat(spectrum.updates()).isLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void avoidsNarrowAndFaintInterference(String spacing) {
    Comparison zigbee = compare(scenario("zigbee"), spacing, 20, "noafh");
    assertThat(zigbee.of("spectrum").lostPercent()).isLessThanOrEqualTo(0.8);
    assertLosesLess(compare(scenario("ble-coexistence"), spacing, 20, "noafh"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void losesLessInCrowdsFadesAndBursts(String spacing) {
    for (String scenario :
        List.of("crowded-office", "body-fading", "deep-fades", "sub-second-bursts")) {
      assertLosesLess(compare(scenario(scenario), spacing, 5, "noafh"));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.08, 0.2, 0.35})
  void losesLessOnABandAboveEvenLoss(double evenLoss, @TempDir Path folder) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("weak.yaml"),
            "{background_loss: "
                + evenLoss
                + ", interferers: [{type: wifi, hop_every: 2m, loss: 0.5}]}");
    assertLosesLess(compare(scenario(scenario), "0s", 20, "noafh"));
  }

  @Test
  void nearsTheOracleInCrowdedBuildings() {
    Comparison comparison = compare(tables(CROWDED_TABLES), "0s", 5, "oracle");
    Figures spectrum = comparison.of("spectrum");
    Figures eafh = comparison.of("eafh");
    double oracle = comparison.of("oracle").lostPercent();
    assertThat(spectrum.lostPercent() - oracle)
        .isLessThanOrEqualTo(0.75 * (eafh.lostPercent() - oracle));
    assertThat(spectrum.channels()).isGreaterThanOrEqualTo(eafh.channels());
    assertThat(spectrum.updates()).isLessThanOrEqualTo(eafh.updates() / 2);
  }

  @Test
  void losesLittleInOpenBuildings() {
    Comparison comparison = compare(tables(OPEN_TABLES), "0s", 5, "oracle");
    assertThat(comparison.of("spectrum").lostPercent()).isLessThanOrEqualTo(0.77);
    assertKeepsChannelsWithFewerUpdates("the open tables", comparison);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void losesLessWherePeersShareAMap(int peers) {
    for (String scenario : List.of("fast-dynamics", "crowded-office", "weak-link-wifi")) {
      JsonNode results =
          WarmAfh.json(
                  """
 sources: [%s], policies: [spectrum, eafh], link: {min_update_spacing: 1s}, \
 peripherals: [{name: peer, count: %d}], seeds: 5, first_seed: 1001"""
                      .formatted(scenario, peers))
              .get("results");
      assertThat(Afh.mean(results.get(0), "pdr"))
          .as(scenario)
          .isGreaterThan(Afh.mean(results.get(1), "pdr"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"keyboard", "sensor", "firmware-download"})
  void carriesDataAsWellAsEafh(String experiment) {
    JsonNode results =
        Afh.compare(
            Afh.CHECKOUT.resolve("examples/experiments/" + experiment + ".yaml"),
            List.of("--policy", "spectrum", "--policy", "eafh", "--first-seed", FIRST_SEED));
    assertThat(results).hasSize(4);
    for (int row = 0; row < results.size(); row += 2) {
      JsonNode spectrum = results.get(row);
      JsonNode eafh = results.get(row + 1);
      // Both deliver all that a keyboard or sensor offers, but for a packet under way at the end.
      assertThat(Afh.mean(spectrum, "goodput_kbps"))
          .isGreaterThanOrEqualTo(Afh.mean(eafh, "goodput_kbps") - 0.001);
      for (String metric : List.of("latency_ms_p99", "link_drops")) {
        assertThat(Afh.mean(spectrum, metric))
            .as(metric)
            .isLessThanOrEqualTo(Afh.mean(eafh, metric));
      }
    }
  }

  private static String scenario(Object nameOrFile) {
    return WarmAfh.sources("scenario", List.of(nameOrFile));
  }

  private static String tables(List<String> names) {
    return WarmAfh.sources(
        "scenario",
        names.stream().map(name -> Prerequisites.recording("measured/" + name + ".csv")).toList());
  }

  private static void assertLosesLess(Comparison comparison) {
    assertThat(comparison.of("spectrum").lostPercent())
        .as(comparison.sources())
        .isLessThan(comparison.of("eafh").lostPercent());
  }

  private static void assertBeatsEafh(String source, String spacing) {
    Comparison comparison = compare(source, spacing, 5, "oracle");
    assertLosesLess(comparison);
    assertKeepsChannelsWithFewerUpdates(source, comparison);
  }

  private static void assertKeepsChannelsWithFewerUpdates(String source, Comparison comparison) {
    Figures spectrum = comparison.of("spectrum");
    Figures eafh = comparison.of("eafh");
    assertThat(spectrum.channels())
        .as(source)
        .isGreaterThanOrEqualTo(
            0.85 * Math.min(eafh.channels(), comparison.of("oracle").channels()));
    assertThat(spectrum.updates()).as(source).isLessThan(eafh.updates());
  }

  private static Comparison compare(String source, String spacing, int seeds, String third) {
    ListMultimap<String, JsonNode> byPolicy = ArrayListMultimap.create();
    String keys =
        "%s, policies: [spectrum, eafh, %s], seeds: %s, first_seed: %s, link: {min_update_spacing: %s}"
            .formatted(source, third, seeds, FIRST_SEED, spacing);
    for (JsonNode result : WarmAfh.json(keys).get("results")) {
      assertThat(Afh.mean(result, "map_corrections")).isZero();
      byPolicy.put(result.required("policy").textValue(), result);
    }
    return new Comparison(source, byPolicy);
  }
}
