package dev.afh.benchmarks;

import static dev.afh.benchmarks.ControllerTables.number;
import static dev.afh.benchmarks.Measuring.print;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.afh.eafh.EafhPolicy;
import dev.afh.noafh.NoAfhPolicy;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sets No AFH and eAFH under moving Wi-Fi beside the same policies in Zephyr's controller. */
final class MovingWifi {
  private static final int SEEDS = 20;
  private static final SetUp FULL_PACKETS = new SetUp("C", 251, "25", "-10");

  private MovingWifi() {}

  /** A column of {@code policies_in_firmware.csv}, as its notes describe it. */
  private record SetUp(String name, int payloadBytes, String wifiSet, String sirDb) {
    Case onLink(ControllerTables tables, String key, Duration length) throws IOException {
      LinkSettings link =
          Subjects.link(
              key,
              "payload_bytes=" + payloadBytes,
              "send_every=0s",
              "policy_samples=first_try",
              "supervision_timeout=10s");
      return Subjects.onLink(link, tables.movingWifi(wifiSet, sirDb), length);
    }
  }

  static void compare(ControllerTables tables) throws IOException {
    Map<String, PolicyVariant> byFirmware = new LinkedHashMap<>();
    byFirmware.put("noafh", Subjects.policy(new NoAfhPolicy()));
    byFirmware.put("eafh_repaired", Subjects.policy(new EafhPolicy(), "preset=firmware"));
    System.out.println(
        "\n| Moving Wi-Fi, 1M | Firmware | PDR % | First-try PDR % | Updates a minute |\n|---|---|---|---|---|");
    for (SetUp setUp :
        List.of(new SetUp("A", 0, "25", "-10"), new SetUp("B", 251, "50", "0"), FULL_PACKETS)) {
      Case aCase = setUp.onLink(tables, "queue_packets=1", Duration.ofMinutes(5));
      for (Map.Entry<String, PolicyVariant> firmware : byFirmware.entrySet()) {
        List<NamedCsvRecord> theirs =
            tables.rows("policies_in_firmware.csv").stream()
                .filter(row -> row.getField("scenario").equals(setUp.name))
                .filter(row -> row.getField("firmware").equals(firmware.getKey()))
                .toList();
        Results.Result ours = Subjects.run(aCase, firmware.getValue(), SEEDS, 1);
        print(
            "| %d bytes, set %s, SIR %s | %s | %.1f, %.1f | %.1f, %.1f | %.0f, %.0f |",
            setUp.payloadBytes,
            setUp.wifiSet,
            setUp.sirDb,
            firmware.getKey(),
            100 * mean(theirs, "pdr"),
            100 * ours.mean(Metric.PDR),
            100 * mean(theirs, "first_try_pdr"),
            100 * ours.mean(Metric.FIRST_TRY_PDR),
            mean(theirs, "map_inds_per_min"),
            ours.mean(Metric.UPDATES_PER_MINUTE));
      }
    }
    System.out.println("\n| Moving Wi-Fi, 2M, saturated | Our goodput, kb/s |\n|---|---|");
    Case saturated = FULL_PACKETS.onLink(tables, "phy=2M", Duration.ofMinutes(2));
    for (Map.Entry<String, PolicyVariant> firmware : byFirmware.entrySet()) {
      Results.Result ours = Subjects.run(saturated, firmware.getValue(), SEEDS, 1);
      print("| %s | %.0f |", firmware.getKey(), ours.mean(Metric.GOODPUT_KBPS));
    }
  }

  private static double mean(List<NamedCsvRecord> rows, String column) {
    return rows.stream().mapToDouble(row -> number(row, column)).average().orElseThrow();
  }
}
