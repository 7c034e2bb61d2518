package dev.afh.benchmarks;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks that are named. */
public final class Benchmarks {
  private Benchmarks() {}

  @FunctionalInterface
  private interface Benchmark {
    void run() throws Exception;
  }

  public static void main(String[] names) throws Exception {
    if (names.length == 2 && names[0].equals("controller")) {
      ControllerComparison.run(Path.of(names[1]));
      return;
    }
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("per-event", PerEvent::run);
    all.put("wasm", WasmCall::run);
    all.put("threads", WholeRuns::threads);
    all.put("memory", WholeRuns::memory);
    all.put("start-up", WholeRuns::startUp);
    all.put("live", LiveHost::headroom);
    all.put("live-day", LiveHost::day);
    all.put("proxy", ProxyLoad::delay);
    all.put("proxy-day", ProxyLoad::day);
    all.put("packets", PacketSpeed::run);
    all.put("links", SeveralLinksSpeed::run);
    all.put("traces", TraceImport::run);
    all.put("replay", TraceImport::compareWithScenario);
    all.put("reading", ReadingSpeed::run);
    all.put("spectrum-tuning", SpectrumTuning::tune);
    all.put("spectrum-held-out", SpectrumTuning::heldOut);
    if (names.length == 0 || !all.keySet().containsAll(List.of(names))) {
      System.err.println("Name one or more of: " + String.join(" ", all.keySet()));
      System.err.println("Or: controller DIR, a folder with the tables of Zephyr's controller");
      System.exit(2);
    }
    for (String name : names) {
      requireNonNull(all.get(name)).run();
    }
  }
}
