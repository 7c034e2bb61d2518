package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.fork;
import static dev.afh.benchmarks.Measuring.liveMegabytes;
import static dev.afh.benchmarks.Measuring.print;

import dev.afh.api.Durations;
import dev.afh.eafh.EafhPolicy;
import dev.afh.noafh.NoAfhPolicy;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The speed and the memory of the packet model, on a saturated 2M link under moving Wi-Fi. */
public final class PacketSpeed {
  private PacketSpeed() {}

  static void run() throws IOException, InterruptedException {
    fork(List.of("-Xmx32m"), PacketSpeed.class);
  }

  /** The first, short run also warms up. */
  public static void main(String[] arguments) {
    LinkSettings link = Subjects.link("phy=2M", "payload_bytes=251", "send_every=0s");
    Scenario scenario = Subjects.scenario("moving-wifi-traffic");
    for (PolicyVariant policy :
        List.of(
            Subjects.policy(new NoAfhPolicy()),
            Subjects.policy(new EafhPolicy(), "preset=firmware"))) {
      for (Duration length : List.of(Duration.ofHours(1), Duration.ofDays(1))) {
        long start = System.nanoTime();
        Results.Result result = Subjects.run(Subjects.onLink(link, scenario, length), policy, 1, 1);
        double seconds = (System.nanoTime() - start) / 1e9;
        print(
            "%s for %s: %,.0f times real time, %.0f kb/s, %.1f MB live in a heap of 32 MB",
            policy.label(),
            Durations.format(length),
            length.toSeconds() / seconds,
            result.mean(Metric.GOODPUT_KBPS),
            liveMegabytes());
      }
    }
  }
}
