package dev.afh.benchmarks;

import com.google.common.base.Splitter;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.afh.io.Text;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the tables of Zephyr's controller on BabbleSim, and turns a row into our settings. */
record ControllerTables(Path folder) {
  List<NamedCsvRecord> rows(String file) throws IOException {
    try (CsvReader<NamedCsvRecord> reader =
        CsvReader.builder().ofNamedCsvRecord(folder.resolve(file))) {
      return reader.stream().toList();
    }
  }

  static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }

  static List<Integer> wifiChannels(NamedCsvRecord row) {
    String channels = row.getField("wifi_channels");
    return channels.equals("none")
        ? List.of()
        : Splitter.on('+').splitToStream(channels).map(Integer::valueOf).toList();
  }

  Scenario scenario(NamedCsvRecord row) throws IOException {
    List<String> interferers = new ArrayList<>();
    for (int channel : wifiChannels(row)) {
      interferers.add(
          wifi(row.getField("wifi_set"), row.getField("sir_db"), "channel: " + channel));
    }
    return scenario(interferers);
  }

  /** The Wi-Fi of the runs with policies, which starts at 0.8 s and moves every 30 s. */
  Scenario movingWifi(String set, String sirDb) throws IOException {
    List<String> interferers = new ArrayList<>();
    for (int channel : List.of(1, 6, 11, 3, 9, 6, 13, 1, 11, 4)) {
      int from = 30_000 * interferers.size();
      String place =
          Text.format(
              "channel: %d, from: %dms, until: %dms", channel, Math.max(800, from), from + 30_000);
      interferers.add(wifi(set, sirDb, place));
    }
    return scenario(interferers);
  }

  /** A row's link, with more keys as {@code key=value}. */
  static LinkSettings link(NamedCsvRecord row, String... more) {
    List<String> keys = new ArrayList<>(List.of(more));
    keys.add("phy=" + row.getField("phy"));
    keys.add("payload_bytes=" + row.getField("payload"));
    keys.add("interval=" + row.getField("interval_ms") + "ms");
    keys.add("send_every=0s");
    row.findField("event_cap")
        .filter(cap -> !cap.equals("none"))
        .ifPresent(cap -> keys.add("max_packets_per_event=" + cap));
    return Subjects.link(keys.toArray(String[]::new));
  }

  private String wifi(String set, String sirDb, String place) throws IOException {
    NamedCsvRecord bursts =
        rows("wifi_sets.csv").stream()
            .filter(row -> row.getField("wifi_set").equals(set))
            .findFirst()
            .orElseThrow();
    return "{type: wifi, %s, duty: %s, burst: %sus, back_to_back: %s, sir_db: %s}"
        .formatted(
            place,
            bursts.getField("measured_duty"),
            bursts.getField("burst_us_mean"),
            bursts.getField("p_back_to_back"),
            sirDb);
  }

  private static Scenario scenario(List<String> interferers) throws IOException {
    Path file = Files.createTempFile("afh", ".yaml");
    try {
      Files.writeString(file, "background_loss: 0\ninterferers: " + interferers);
      return Subjects.scenario(file.toString());
    } finally {
      Files.delete(file);
    }
  }
}
