package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.liveMegabytes;
import static dev.afh.benchmarks.Measuring.medianSeconds;
import static dev.afh.benchmarks.Measuring.print;

import dev.afh.api.AfhPolicy;
import dev.afh.api.Durations;
import dev.afh.eafh.EafhPolicy;
import dev.afh.io.settings.Mapping;
import dev.afh.noafh.NoAfhPolicy;
import dev.afh.runtime.wiring.Installation;
import dev.afh.spectrum.SpectrumPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * What an event costs with one link and with twenty, and whether memory grows with time. In this
 * scenario the links disagree most.
 */
public final class SeveralLinksSpeed {
  private static final int EVENTS = 3_600_000;
  private static final Duration INTERVAL = Duration.ofMillis(30);

  private SeveralLinksSpeed() {}

  static void run() throws IOException, InterruptedException {
    for (AfhPolicy<?> policy : List.of(new NoAfhPolicy(), new EafhPolicy(), new SpectrumPolicy())) {
      double[] seconds =
          medianSeconds(3, () -> run(policy, 1, EVENTS), () -> run(policy, 20, EVENTS));
      print(
          "%s: %.0f ns an event with one link, and %.0f with twenty",
          policy.id(), 1e9 * seconds[0] / EVENTS, 1e9 * seconds[1] / EVENTS);
    }
    Measuring.fork(List.of("-Xmx32m"), SeveralLinksSpeed.class);
  }

  public static void main(String[] arguments) {
    run(new EafhPolicy(), 20, 16 * EVENTS);
    print(
        "twenty links for a day in a heap of 32 MB, of which %.1f MB are then live",
        liveMegabytes());
  }

  private static void run(AfhPolicy<?> policy, int links, int events) {
    Mapping keys =
        Subjects.mapping(
            "sources=[crowded-office]",
            "policies=[oracle]",
            "link={interval: " + Durations.format(INTERVAL) + "}",
            "peripherals=[{name: sensor, count: " + links + "}]",
            "duration=" + Durations.format(INTERVAL.multipliedBy(events / links)));
    Subjects.run(
        Installation.current()
            .wire(List.of(), List.of(), warning -> {})
            .experiments()
            .read(keys)
            .cases()
            .get(0),
        Subjects.policy(policy),
        1,
        1);
  }
}
