package dev.afh.benchmarks;

import static dev.afh.benchmarks.ControllerTables.number;
import static dev.afh.benchmarks.Measuring.print;

import com.google.common.collect.ImmutableMap;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.afh.io.Text;
import dev.afh.runtime.simulation.packet.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Prints the packet model's figures beside those of Zephyr's controller, as Markdown. */
final class ControllerComparison {
  /** With fewer lost first tries than this, a row's shares are mostly noise. */
  private static final int LEAST_LOST = 100;

  private static final Map<Outcome, String> SHARES =
      ImmutableMap.of(Outcome.TIMEOUT, "timeout", Outcome.CRC_ERROR, "crc", Outcome.NAK, "nak");

  private final ControllerTables tables;
  private final Map<String, DoubleSummaryStatistics> errors = new LinkedHashMap<>();

  private ControllerComparison(ControllerTables tables) {
    this.tables = tables;
  }

  static void run(Path folder) throws IOException {
    ControllerComparison comparison = new ControllerComparison(new ControllerTables(folder));
    comparison.summaries();
    comparison.drops();
    MovingWifi.compare(comparison.tables);
  }

  private void summaries() throws IOException {
    System.out.println(
        """
        Each cell has the controller's figure, then ours.

        | Wi-Fi | Link | PDR % | Goodput, kb/s | First tries lost in band, % | Timeout, CRC error, NAK, % of those |
        |---|---|---|---|---|---|""");
    for (NamedCsvRecord row : tables.rows("one_packet_summary.csv")) {
      summary(row, "one at a time", "queue_packets=1");
    }
    for (NamedCsvRecord row : tables.rows("saturated_summary.csv")) {
      summary(row, "saturated", "queue_packets=10");
    }
    System.out.println("\n| Difference | Rows | Mean | Worst |\n|---|---|---|---|");
    errors.forEach(
        (name, error) ->
            print(
                "| %s | %d | %.1f | %.1f |",
                name, error.getCount(), error.getAverage(), error.getMax()));
  }

  private void summary(NamedCsvRecord row, String traffic, String queue) throws IOException {
    List<Integer> wifi = ControllerTables.wifiChannels(row);
    FullMapRun ours =
        new FullMapRun(
            ControllerTables.link(row, queue, "supervision_timeout=32s"),
            tables.scenario(row),
            wifi);
    double goodput = number(row, "goodput_kbps");
    note("PDR, points", number(row, "pdr") - ours.pdr());
    if (traffic.equals("saturated")) {
      String air = wifi.isEmpty() ? "on a clean link" : "under Wi-Fi";
      note("Saturated goodput " + air + ", %", ours.goodputKbps() / goodput - 1);
    }
    print(
        "| %s | %s, %s bytes, %s ms, %s | %.1f, %.1f | %.1f, %.1f | %s |",
        wifi.isEmpty()
            ? "none"
            : Text.format(
                "%s, set %s, SIR %s",
                row.getField("wifi_channels"), row.getField("wifi_set"), row.getField("sir_db")),
        row.getField("phy"),
        row.getField("payload"),
        row.getField("interval_ms"),
        traffic,
        100 * number(row, "pdr"),
        100 * ours.pdr(),
        goodput,
        ours.goodputKbps(),
        wifi.isEmpty() ? "|" : inBand(row, ours));
  }

  private String inBand(NamedCsvRecord row, FullMapRun ours) {
    double loss = number(row, "inband_first_loss");
    note("First tries lost in band, points", loss - ours.inBandFirstLoss());
    StringJoiner theirShares = new StringJoiner("/");
    StringJoiner ourShares = new StringJoiner("/");
    if (loss * number(row, "inband_events") >= LEAST_LOST) {
      SHARES.forEach(
          (outcome, name) -> {
            double share = number(row, "inband_" + name + "_share");
            note("Share of " + name + " among those, points", share - ours.inBandShare(outcome));
            theirShares.add(Text.format("%.0f", 100 * share));
            ourShares.add(Text.format("%.0f", 100 * ours.inBandShare(outcome)));
          });
    }
    return Text.format(
        "%.1f, %.1f | %s %s", 100 * loss, 100 * ours.inBandFirstLoss(), theirShares, ourShares);
  }

  /** For each 1,000 events, as the controller reconnects sooner than our link does. */
  private void drops() throws IOException {
    System.out.println("\n| Supervision timeout | Drops in 1,000 events |\n|---|---|");
    List<NamedCsvRecord> all = tables.rows("supervision.csv");
    for (String timeout : List.of("100", "200", "400")) {
      List<NamedCsvRecord> drops =
          all.stream()
              .filter(row -> row.getField("supervision_timeout_ms").equals(timeout))
              .filter(row -> row.getField("reason").equals("0x08"))
              .toList();
      double events = drops.stream().mapToDouble(row -> number(row, "events")).sum();
      NamedCsvRecord setUp = all.get(0);
      FullMapRun ours =
          new FullMapRun(
              ControllerTables.link(setUp, "supervision_timeout=" + timeout + "ms"),
              tables.scenario(setUp),
              List.of());
      print(
          "| %s ms | %.1f, %.1f |",
          timeout,
          drops.isEmpty() ? 0 : 1000 * drops.size() / events,
          ours.dropsPerThousandEvents());
    }
  }

  private void note(String name, double error) {
    errors
        .computeIfAbsent(name, key -> new DoubleSummaryStatistics())
        .accept(100 * Math.abs(error));
  }
}
