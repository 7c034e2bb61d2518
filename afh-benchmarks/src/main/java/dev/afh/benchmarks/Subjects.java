package dev.afh.benchmarks;

import dev.afh.api.AfhPolicy;
import dev.afh.runtime.experiment.Comparison;
import dev.afh.runtime.experiment.Contender;
import dev.afh.runtime.experiment.Experiment;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.Source;
import dev.afh.runtime.experiment.SourceInfo;
import dev.afh.runtime.experiment.Workers;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.scenario.Scenario;
import dev.afh.runtime.scenario.Scenarios;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.simulation.Environment;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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

  /** One policy on one environment, through the same code as {@code afh compare}. */
  static Results.Result run(
      Environment environment, Duration length, AfhPolicy<?> policy, int seeds, int threads) {
    return comparison(environment, length, policy, seeds)
        .run(new Workers(threads, (done, total) -> {}))
        .results()
        .get(0);
  }

  static Comparison comparison(
      Environment environment, Duration length, AfhPolicy<?> policy, int seeds) {
    SourceInfo info =
        new SourceInfo(
            "benchmark",
            SourceInfo.Kind.SIMULATED,
            LinkSettings.DEFAULTS,
            length,
            Optional.empty(),
            Map.of(),
            Map.of(),
            List.of());
    Experiment experiment =
        new Experiment(
            List.of(new Source(info, environment)), List.of(contender(policy)), seeds, 1, false);
    return new Comparison(experiment, Optional.empty(), Optional.empty());
  }

  /** Runs a class in a JVM of its own, with a limit on its heap. */
  static void fork(String heap, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                java(),
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(arguments));
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IOException(main.getSimpleName() + " failed in a heap of " + heap);
    }
  }

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }
}
