package dev.afh.benchmarks;

import dev.afh.api.AfhPolicy;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Seeds;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.runtime.source.scenario.Scenarios;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The policies and scenarios that are measured. */
final class Subjects {
  private static final Place PLACE = Place.named("benchmark");

  private Subjects() {}

  static <C extends Record> PolicyVariant policy(AfhPolicy<C> policy, String... settings) {
    return new PolicyVariant(
        policy.id(),
        new InstalledPolicy<>(policy, new PluginOrigin(Path.of(""), "", true), Watchdog.REAL_TIME)
            .configure(mapping(List.of(settings))));
  }

  static Scenario scenario(String name) {
    return Scenarios.load(name, PLACE, System.err::println).scenario();
  }

  /** The link with these keys, each as {@code key=value}. */
  static LinkSettings link(List<String> assignments) {
    return LinkKeys.read(mapping(assignments));
  }

  private static Mapping mapping(List<String> assignments) {
    return new Mapping(
        "settings", PLACE, assignments.stream().map(text -> Yaml.assignment(text, PLACE)).toList());
  }

  /** The least heap in use over four collections, as the serial collector compacts in only one. */
  static double liveMegabytes() {
    long least = Long.MAX_VALUE;
    for (int collection = 0; collection < 4; collection++) {
      ManagementFactory.getMemoryMXBean().gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least / 1e6;
  }

  /** One policy on one environment, through the same code as {@code afh compare}. */
  static Results.Result run(
      Environment environment, Duration length, AfhPolicy<?> policy, int seeds, int threads) {
    return run(onLink(LinkSettings.DEFAULTS, environment, length), policy(policy), seeds, threads);
  }

  /** The same on the packet link, with one thread. */
  static Results.Result runPackets(
      LinkSettings link,
      Environment environment,
      Duration length,
      PolicyVariant policy,
      int seeds) {
    return run(onLink(link, environment, length), policy, seeds, 1);
  }

  private static Results.Result run(Case aCase, PolicyVariant policy, int seeds, int threads) {
    Experiment experiment = Experiment.of(List.of(aCase), List.of(policy), new Seeds(1, seeds));
    return new Comparison(experiment, Optional.empty())
        .run(new Evaluator(new Workers(threads, (done, total) -> {})))
        .results()
        .get(0);
  }

  static Case onLink(LinkSettings link, Environment environment, Duration length) {
    return Case.of("benchmark", environment, link, length);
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
