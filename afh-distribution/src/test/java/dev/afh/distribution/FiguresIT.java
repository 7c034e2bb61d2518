package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the product to an independent simulation of the same rules, written in C, with 200 seeds.
 */
class FiguresIT {
  /** By experiment, as several tests read one comparison. */
  private static final Map<String, JsonNode> RESULTS = new ConcurrentHashMap<>();

  private static JsonNode resultOf(String scenario, String policy) {
    return RESULTS.computeIfAbsent(
        "sources: [{scenario: %s}], policies: ['%s'], seeds: 100".formatted(scenario, policy),
        keys -> WarmAfh.json(keys).requiredAt("/results/0"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      constant-wifi   | noafh                             | 79.9  | 0    | 37
      slow-dynamics   | noafh                             | 92.3  | 0    | 37
      fast-dynamics   | noafh                             | 89.9  | 0    | 37
      residential     | noafh                             | 93.2  | 0    | 37
      heavy-wifi      | noafh                             | 62.2  | 0    | 37
      one-off-wifi    | noafh                             | 93.6  | 0    | 37
      two-bursts      | noafh                             | 92.9  | 0    | 37
      ble-coexistence | noafh                             | 97.4  | 0    | 37
      constant-wifi   | eafh                              | 99.48 | 9.6  | 26.1
      constant-wifi   | pdr-exclusion                     | 99.80 | 1.2  | 25.1
      constant-wifi   | eafh:preset=firmware              | 99.62 | 6.1  | 26.0
      slow-dynamics   | eafh                              | 98.47 | 36.1 | 24.5
      slow-dynamics   | pdr-exclusion                     | 99.24 | 8.4  | 15.4
      slow-dynamics   | eafh:preset=firmware              | 99.01 | 23.0 | 25.9
      fast-dynamics   | eafh                              | 97.78 | 53.2 | 17.7
      fast-dynamics   | pdr-exclusion                     | 98.74 | 15.5 | 14.7
      fast-dynamics   | eafh:preset=firmware              | 98.39 | 27.5 | 14.3
      residential     | eafh                              | 98.08 | 28.5 | 26.0
      residential     | pdr-exclusion                     | 98.60 | 12.6 | 14.9
      heavy-wifi      | eafh:inclusion=timeout,timeout=2s | 78.32 | 366  |
      heavy-wifi      | eafh:inclusion=timeout            | 96.71 | 65.1 |
      heavy-wifi      | eafh:alpha=0                      | 98.12 | 34.4 |
      heavy-wifi      | eafh                              | 98.21 | 32.4 |
      two-bursts      | eafh:inclusion=timeout,timeout=2s | 95.54 | 103  |
      two-bursts      | eafh:inclusion=timeout            | 99.19 | 18.3 |
      two-bursts      | eafh:alpha=0                      | 98.90 | 23.8 |
      two-bursts      | eafh                              | 99.09 | 20.4 |
      """)
  void agreesWithTheCrossCheck(
      String scenario, String policy, double pdrPercent, double updates, Double channels) {
    JsonNode result = resultOf(scenario, policy);
    assertThat(100 * Afh.mean(result, "pdr")).isCloseTo(pdrPercent, within(0.15));
    assertThat(Afh.mean(result, "updates_per_minute")).isCloseTo(updates, within(0.15 * updates));
    if (channels != null) {
      assertThat(Afh.mean(result, "median_channels")).isCloseTo(channels, within(1.5));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "constant-wifi, 99.87, 26",
    "slow-dynamics, 99.81, 26.7",
    "fast-dynamics, 99.77, 24",
    "residential, 98.67, 24"
  })
  void theOracleAgrees(String scenario, double pdrPercent, double channels) {
    JsonNode result = resultOf(scenario, "oracle");
    assertThat(100 * Afh.mean(result, "pdr")).isCloseTo(pdrPercent, within(0.15));
    assertThat(Afh.mean(result, "median_channels")).isCloseTo(channels, within(1.5));
  }

  @ParameterizedTest
  @CsvSource({"slow-dynamics, 2.1", "fast-dynamics, 4.3"})
  void pdrExclusionResetsAsOften(String scenario, double resets) {
    JsonNode result = resultOf(scenario, "pdr-exclusion");
    assertThat(result.at("/counters/resets/mean").doubleValue())
        .isCloseTo(resets, within(0.15 * resets));
  }

  @ParameterizedTest
  @CsvSource({"2, 0.5, 26", "20, 0.95, 11"})
  void theWindowStudyEndsOnAsManyChannels(int window, double threshold, double channels) {
    JsonNode result =
        Afh.compare(
                "--scenario",
                "ble-coexistence",
                "--policy",
                "eafh:inclusion=never,short_window=" + window + ",exclusion_threshold=" + threshold,
                "--set",
                "link.min_channels=2",
                "--seeds",
                100)
            .get(0);
    assertThat(Afh.mean(result, "min_channels")).isCloseTo(channels, within(1.5));
  }
}
