package dev.afh.benchmarks;

import dev.afh.api.AfhPolicy;
import dev.afh.runtime.experiment.Contender;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.scenario.Scenario;
import dev.afh.runtime.scenario.Scenarios;
import dev.afh.runtime.settings.Mapping;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;

/** The policies and scenarios that are measured. */
final class Subjects {
  private static final Place PLACE = Place.named("benchmark");

  private Subjects() {}

  static <C extends Record> Contender contender(AfhPolicy<C> policy) {
    return new Contender(
        policy.id(),
        new InstalledPolicy<>(policy, new PluginOrigin(Path.of(""), "", true))
            .configure(Mapping.empty("settings", PLACE)));
  }

  static Scenario scenario(String name) {
    return Scenarios.load(name, PLACE, System.err::println).scenario();
  }

  /** The heap in use after a full collection. */
  static double liveMegabytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }
}
