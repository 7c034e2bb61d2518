package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Multimaps;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds several links on one radio, and the traffic of single ones, against Zephyr's controller on
 * BabbleSim. It prints the differences that docs/several-links.md and docs/packet-model.md give.
 */
class ControllerLinksIT {
  private final Map<String, DoubleSummaryStatistics> errors = new TreeMap<>();

  @TempDir Path folder;

  private static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }

  private static String link(NamedCsvRecord row) {
    String keys =
        "interval: %sms, phy: %s, payload_bytes: %s"
            .formatted(
                row.getField("interval_ms"), row.getField("phy"), row.getField("payload_bytes"));
    return row.getField("sender").equals("none")
        ? keys
        : keys
            + ", sender: %s, send_every: %sms, queue_packets: %s"
                .formatted(
                    row.getField("sender"),
                    row.getField("send_period_ms"),
                    row.getField("queue_packets"));
  }

  private JsonNode simulate(NamedCsvRecord row, List<String> interferers, String keys)
      throws IOException {
    Path air =
        Files.writeString(
            folder.resolve("air.yaml"), "background_loss: 0\ninterferers: " + interferers);
    return WarmAfh.json(
            "sources: [%s], policies: [noafh], seeds: 5, duration: %ss, %s"
                .formatted(WarmAfh.quote(air), row.getField("duration_s"), keys))
        .at("/results/0");
  }

  private void note(String name, double error) {
    errors
        .computeIfAbsent(name, unused -> new DoubleSummaryStatistics())
        .accept(100 * Math.abs(error));
  }

  private void compare(NamedCsvRecord row, JsonNode ours, String air) {
    note("pdr" + air, Afh.mean(ours, "pdr") - number(row, "pdr_net"));
    List<String> metrics =
        row.getField("sender").equals("none")
            ? List.of()
            : number(row, "send_period_ms") == 0
                ? List.of("goodput_kbps")
                : List.of("latency_ms_median", "latency_ms_p99");
    metrics.forEach(metric -> note(metric + air, Afh.mean(ours, metric) / number(row, metric) - 1));
    if (List.of("full2", "full2_wifi", "bulk_first", "mice8_crowded", "mice4_wifi")
        .contains(row.getField("setup"))) {
      metrics.forEach(
          metric ->
              System.out.printf(
                  "%s, link %s, %s: theirs %s, ours %.2f%n",
                  row.getField("setup"),
                  row.getField("link"),
                  metric,
                  row.getField(metric),
                  Afh.mean(ours, metric)));
    }
  }

  private void assertMeanErrorsAreBelow(Map<String, Integer> targets) {
    errors.forEach(
        (name, error) ->
            System.out.printf(
                "%s: %d rows, mean %.2f, worst %.1f%n",
                name, error.getCount(), error.getAverage(), error.getMax()));
    targets.forEach(
        (name, target) -> assertThat(errors.get(name).getAverage()).as(name).isLessThan(target));
  }

  /** In a set-up named _wifi all hear the Wi-Fi, and in one named _one a single peripheral does. */
  @Test
  void severalLinks() throws IOException {
    for (Collection<NamedCsvRecord> rows :
        Multimaps.index(
                ControllerIT.rows("several-links/several_links.csv"), row -> row.getField("setup"))
            .asMap()
            .values()) {
      NamedCsvRecord first = rows.iterator().next();
      boolean allHear = first.getField("setup").endsWith("_wifi");
      List<String> peripherals = new ArrayList<>();
      for (NamedCsvRecord row : rows) {
        peripherals.add(
            "{name: link%s, link: {%s, anchor_offset: %sus, reserved_length: %sus}, interferers: %s}"
                .formatted(
                    row.getField("link"),
                    link(row),
                    row.getField("anchor_offset_us"),
                    row.getField("reserved_us"),
                    allHear || !hearsWifi(row)
                        ? List.of()
                        : ControllerIT.wifi(row, "sir_peripheral_db")));
      }
      JsonNode result =
          simulate(
              first,
              allHear ? ControllerIT.wifi(first, "sir_central_db") : List.of(),
              "peripherals: " + peripherals);
      for (NamedCsvRecord row : rows) {
        JsonNode ours = result.at("/peripherals/" + row.getField("link"));
        note(
            "events run",
            1
                - Afh.mean(ours, "skipped_share")
                - number(row, "events_run") / number(row, "events_due"));
        compare(row, ours, hearsWifi(row) ? " under Wi-Fi" : "");
      }
    }
    assertMeanErrorsAreBelow(
        Map.of(
            "events run",
            1,
            "goodput_kbps",
            3,
            "goodput_kbps under Wi-Fi",
            10,
            "latency_ms_median",
            5,
            "pdr under Wi-Fi",
            3));
  }

  @Test
  void singleLinks() throws IOException {
    for (NamedCsvRecord row : ControllerIT.rows("several-links/single_link.csv")) {
      String keys =
          "link: {%s, peripheral_latency: %s}"
              .formatted(link(row), row.getField("peripheral_latency"));
      compare(row, simulate(row, ControllerIT.wifi(row, "sir_db"), keys), "");
    }
    assertMeanErrorsAreBelow(Map.of("pdr", 1, "latency_ms_p99", 8));
  }

  /** An SIR of 40 dB stands for a device that does not hear it. */
  private static boolean hearsWifi(NamedCsvRecord row) {
    return !List.of("", "40").contains(row.getField("sir_peripheral_db"));
  }
}
