package dev.afh.distribution;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the spectrum policy to the targets of docs/spectrum.md, on fewer seeds. */
class SpectrumIT {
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

  private record Figures(double lostPercent, double channels, double updates) {}

  /** One source's figures, by policy. */
  private record Comparison(Map<String, Figures> byPolicy) {
    Figures of(String policy) {
      return requireNonNull(byPolicy.get(policy), policy);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "constant-wifi, 0s", "slow-dynamics, 0s", "fast-dynamics, 0s",
    "constant-wifi, 1s", "slow-dynamics, 1s", "fast-dynamics, 1s"
  })
  void halvesTheLossesAndUpdatesOfEafh(String scenario, String spacing) {
    Comparison comparison = compare(List.of("--scenario", scenario), spacing, 20, "pdr-exclusion");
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
    assertBeatsEafh(List.of("--scenario", "residential"), spacing);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void beatsEafhOnARealLog(String spacing) {
    assertBeatsEafh(
        List.of(
            "--trace",
            Prerequisites.recording("nrf-qos-rtt.log").toString(),
            "--layout",
            "{time_ms},q,{_},{channel},{event},{crc_ok},{crc_error},{nak},{rx_timeout},{rssi_dbm}"),
        spacing);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1s"})
  void halvesTheExcessOverTheOracleElsewhere(String spacing) {
    double spectrumExcess = 0;
    double eafhExcess = 0;
    for (String scenario : OTHER_ENVIRONMENTS) {
      Comparison comparison = compare(List.of("--scenario", scenario), spacing, 5, "oracle");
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
    Figures spectrum =
        compare(List.of("--scenario", "even-loss"), spacing, 5, "noafh").of("spectrum");
    assertThat(spectrum.channels()).isGreaterThanOrEqualTo(34);
    assertThat(spectrum.updates()).isLessThanOrEqualTo(3);
  }

  private static void assertBeatsEafh(List<String> source, String spacing) {
    Comparison comparison = compare(source, spacing, 5, "oracle");
    assertThat(comparison.of("spectrum").lostPercent())
        .isLessThan(comparison.of("eafh").lostPercent());
    assertKeepsChannelsWithFewerUpdates(source.get(1), comparison);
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

  private static Comparison compare(List<String> source, String spacing, int seeds, String third) {
    Map<String, Figures> byPolicy = new HashMap<>();
    for (JsonNode result :
        Afh.compare(
            source,
            List.of("--policy", "spectrum", "--policy", "eafh", "--policy", third),
            List.of("--seeds", seeds, "--first-seed", 1001),
            List.of("--set", "link.min_update_spacing=" + spacing))) {
      assertThat(Afh.mean(result, "map_corrections")).isZero();
      byPolicy.put(
          result.required("policy").textValue(),
          new Figures(
              100 * (1 - Afh.mean(result, "pdr")),
              Afh.mean(result, "median_channels"),
              Afh.mean(result, "updates_per_minute")));
    }
    return new Comparison(byPolicy);
  }
}
