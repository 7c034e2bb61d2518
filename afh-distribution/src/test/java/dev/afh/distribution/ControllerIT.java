package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.math.Stats;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the packet model against Zephyr's controller on BabbleSim. */
class ControllerIT {
  private static final List<String> SATURATED_2M =
      set("phy=2M", "payload_bytes=251", "send_every=0s", "policy_samples=first_try");
  private static final List<String> POLICIES =
      List.of("--policy=noafh", "--policy=eafh:preset=firmware");
  private static final double NO_AFH_KBPS = 1076;
  private static final double EAFH_KBPS = 1376;

  @TempDir Path folder;

  private static List<String> set(String... keys) {
    return Arrays.stream(keys).map(key -> "--set=link." + key).toList();
  }

  static List<NamedCsvRecord> rows(String table) throws IOException {
    try (CsvReader<NamedCsvRecord> reader =
        CsvReader.builder().ofNamedCsvRecord(Prerequisites.recording(table))) {
      return reader.stream().toList();
    }
  }

  private Path scenario(List<String> interferers) throws IOException {
    return Files.writeString(
        folder.resolve("air.yaml"), "background_loss: 0\ninterferers: " + interferers);
  }

  /** A row's Wi-Fi as interferers, with the SIR in this column. */
  static List<String> wifi(NamedCsvRecord row, String sirColumn) throws IOException {
    List<String> interferers = new ArrayList<>();
    for (NamedCsvRecord bursts : rows("link-layer/wifi_sets.csv")) {
      if (bursts.getField("wifi_set").equals(row.getField("wifi_set"))) {
        for (String channel : Splitter.on('+').split(row.getField("wifi_channels"))) {
          interferers.add(
              "{type: wifi, channel: %s, duty: %s, burst: %sus, back_to_back: %s, sir_db: %s}"
                  .formatted(
                      channel,
                      bursts.getField("measured_duty"),
                      bursts.getField("burst_us_mean"),
                      bursts.getField("p_back_to_back"),
                      row.getField(sirColumn)));
        }
      }
    }
    return interferers;
  }

  private JsonNode simulate(NamedCsvRecord row, int queuePackets) throws IOException {
    return Afh.compare(
            "--scenario",
            scenario(wifi(row, "sir_db")),
            List.of("--policy=noafh", "--seeds=1", "--duration=2m"),
            set(
                "phy=" + row.getField("phy"),
                "payload_bytes=" + row.getField("payload"),
                "interval=" + row.getField("interval_ms") + "ms",
                "max_packets_per_event="
                    + row.findField("event_cap").orElse("none").replace("none", "1000"),
                "queue_packets=" + queuePackets,
                "send_every=0s",
                "supervision_timeout=32s"))
        .get(0);
  }

  private static double pdrError(NamedCsvRecord row, JsonNode ours) {
    return Math.abs(Afh.mean(ours, "pdr") - Double.parseDouble(row.getField("pdr")));
  }

  @Test
  void everyRowOfTheSummaries() throws IOException {
    List<Double> pdrErrors = new ArrayList<>();
    List<Double> goodputErrors = new ArrayList<>();
    for (NamedCsvRecord row : rows("link-layer/one_packet_summary.csv")) {
      pdrErrors.add(pdrError(row, simulate(row, 1)));
    }
    for (NamedCsvRecord row : rows("link-layer/saturated_summary.csv")) {
      JsonNode ours = simulate(row, 10);
      pdrErrors.add(pdrError(row, ours));
      double theirs = Double.parseDouble(row.getField("goodput_kbps"));
      if (row.getField("wifi_channels").equals("none")) {
        assertThat(Afh.mean(ours, "goodput_kbps")).isCloseTo(theirs, within(1e-9));
      } else {
        goodputErrors.add(Math.abs(Afh.mean(ours, "goodput_kbps") / theirs - 1));
      }
    }
    assertThat(Stats.meanOf(pdrErrors)).isLessThan(0.025);
    assertThat(Stats.of(pdrErrors).max()).isLessThan(0.10);
    assertThat(Stats.meanOf(goodputErrors)).isLessThan(0.07);
  }

  @Test
  void aSaturatedLinkUnderMovingWifi() throws IOException {
    List<String> interferers = new ArrayList<>();
    for (int channel : List.of(1, 6, 11, 3)) {
      int from = 30 * interferers.size();
      interferers.add(
          "{type: wifi, channel: %s, from: %ss, until: %ss, duty: 0.158, burst: 167us, back_to_back: 0.45, sir_db: -10}"
              .formatted(channel, from, from + 30));
    }
    JsonNode results =
        Afh.compare(
            "--scenario",
            scenario(interferers),
            POLICIES,
            SATURATED_2M,
            "--duration=2m",
            "--seeds=4");
    assertThat(Afh.mean(results.get(0), "goodput_kbps"))
        .isCloseTo(NO_AFH_KBPS, withinPercentage(5));
    assertThat(Afh.mean(results.get(1), "goodput_kbps")).isCloseTo(EAFH_KBPS, withinPercentage(5));
  }

  @Test
  void theGainFollowsFromTheRecordingWithoutAfh() {
    Path recording = Prerequisites.recording("link-layer/saturated_noafh_truth.csv.xz");
    JsonNode results = Afh.compare("--trace", recording, POLICIES, SATURATED_2M, "--seeds=4");
    assertThat(Afh.mean(results.get(1), "goodput_kbps") - Afh.mean(results.get(0), "goodput_kbps"))
        .isCloseTo(EAFH_KBPS - NO_AFH_KBPS, withinPercentage(25));
  }
}
