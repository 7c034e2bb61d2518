package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the one map must do for several links. It prints the figures of docs/several-links.md. */
class SharedMapIT {
  private static final String HEALTHY = "{name: healthy, count: 3}";

  private static JsonNode run(String scenario, String policies, String... peripherals) {
    return WarmAfh.json(
            "sources: [%s], policies: [%s], seeds: 4, duration: 5m, link: {supervision_timeout: 12s}, peripherals: %s"
                .formatted(scenario, policies, List.of(peripherals)))
        .get("results");
  }

  private static double mean(JsonNode result, int peripheral, String metric) {
    return Afh.mean(result.get("peripherals").get(peripheral), metric);
  }

  private static String peer(String name, String interval, String... interferers) {
    return "{name: %s, link: {interval: %s}, interferers: %s}"
        .formatted(name, interval, List.of(interferers));
  }

  private static String wifi(int channel, double loss) {
    return "{type: wifi, channel: %d, loss: %s}".formatted(channel, loss);
  }

  private static String weakness(double loss) {
    return "{type: all_channels, loss: " + loss + "}";
  }

  @ParameterizedTest
  @CsvSource({
    "eafh, constant-wifi",
    "eafh, fast-dynamics",
    "spectrum, fast-dynamics",
    "pdr-exclusion, constant-wifi"
  })
  void aPeerThatIsWeakEverywhereLeavesTheOthersTheirChannels(String policy, String scenario) {
    double without = mean(run(scenario, policy, HEALTHY).get(0), 0, "mean_channels");
    for (double loss : List.of(0.05, 0.3)) {
      JsonNode with = run(scenario, policy, HEALTHY, peer("weak", "20ms", weakness(loss))).get(0);
      System.out.printf(
          "%s on %s: %.1f channels, and %.1f beside a peer that loses %s%n",
          policy, scenario, without, mean(with, 0, "mean_channels"), loss);
      assertThat(mean(with, 0, "mean_channels")).isGreaterThan(0.8 * without);
      assertThat(mean(with, 3, "overruled_share")).isGreaterThan(mean(with, 0, "overruled_share"));
    }
  }

  @ParameterizedTest
  @CsvSource({"eafh, 20ms", "spectrum, 20ms", "spectrum, 200ms"})
  void anInterfererThatOnePeerHearsIsAvoided(String policy, String interval) {
    JsonNode results =
        run("constant-wifi", "noafh, " + policy, HEALTHY, peer("near", interval, wifi(11, 0.4)));
    System.out.printf(
        "%s at %s: %.3f delivered, against %.3f%n",
        policy,
        interval,
        mean(results.get(1), 3, "delivered_share"),
        mean(results.get(0), 3, "delivered_share"));
    // With only the common Wi-Fi avoided, it would still lose 15%.
    assertThat(mean(results.get(1), 3, "delivered_share")).isGreaterThan(0.96);
  }

  @ParameterizedTest
  @ValueSource(strings = {"eafh", "spectrum"})
  void slowLinksHoldBackNeitherAFastOnesMapNorItsProbes(String policy) {
    String fast = peer("fast", "10ms");
    JsonNode alone = run("fast-dynamics", policy, fast).get(0);
    JsonNode beside =
        run("fast-dynamics", policy, fast, "{name: slow, count: 8, link: {interval: 1s}}").get(0);
    System.out.printf(
        "%s: %.4f on %.1f channels alone, and %.4f on %.1f beside slow links%n",
        policy,
        mean(alone, 0, "pdr"),
        mean(alone, 0, "mean_channels"),
        mean(beside, 0, "pdr"),
        mean(beside, 0, "mean_channels"));
    assertThat(mean(beside, 0, "pdr")).isGreaterThan(mean(alone, 0, "pdr") - 0.003);
    assertThat(mean(beside, 0, "mean_channels"))
        .isGreaterThan(0.85 * mean(alone, 0, "mean_channels"));
    assertThat(mean(beside, 1, "updates_per_minute"))
        .as("an update takes seven events")
        .isLessThan(60.0 / 6);
  }

  /** The quick one drops its half first, which leaves the other only its own bad half to see. */
  @Test
  void aPeerIsNotSqueezedIntoItsOwnInterferer() {
    assertNoneIsBelowNoAfh(
        run(
            "even-loss",
            "noafh, spectrum",
            peer("quick", "10ms", "{type: ble, channels: 0-17, loss: 0.3}"),
            peer("slow", "100ms", "{type: ble, channels: 18-36, loss: 0.3}")),
        0.02);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 10, 20})
  void underSpectrumNoLinkIsClearlyWorseOffThanWithoutAfh(int links) {
    Random random = new Random(links);
    String[] peers = new String[links];
    for (int i = 0; i < links; i++) {
      String interval = List.of("30ms", "60ms", "120ms", "480ms").get(random.nextInt(4));
      double loss = (1 + random.nextInt(8)) / 10.0;
      peers[i] =
          switch (random.nextInt(4)) {
            case 0 -> peer("p" + i, interval);
            case 1 -> peer("p" + i, interval, weakness(loss / 2));
            default -> peer("p" + i, interval, wifi(1 + 5 * random.nextInt(3), loss));
          };
    }
    assertNoneIsBelowNoAfh(run("residential", "noafh, spectrum", peers), 0.005);
  }

  private static void assertNoneIsBelowNoAfh(JsonNode results, double slack) {
    for (int i = 0; i < results.at("/0/peripherals").size(); i++) {
      assertThat(mean(results.get(1), i, "delivered_share"))
          .as("peripheral " + i)
          .isGreaterThan(mean(results.get(0), i, "delivered_share") - slack);
    }
  }
}
