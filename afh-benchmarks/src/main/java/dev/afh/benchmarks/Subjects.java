package dev.afh.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.afh.api.AfhPolicy;
import dev.afh.eafh.EafhPolicy;
import dev.afh.firmware.host.HostSettings;
import dev.afh.firmware.host.HostSettings.PeerAddress;
import dev.afh.firmware.transport.Port;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Seeds;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.live.LiveSettings;
import dev.afh.runtime.live.Rotation;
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
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The policies and scenarios that are measured. */
final class Subjects {
  private static final Place PLACE = Place.named("benchmark");

  private Subjects() {}

  static <C extends Record> PolicyVariant policy(AfhPolicy<C> policy, String... settings) {
    return new PolicyVariant(
        policy.id(),
        new InstalledPolicy<>(policy, new PluginOrigin(Path.of(""), "", true), Watchdog.REAL_TIME)
            .configure(mapping(settings)));
  }

  static Scenario scenario(String name) {
    return Scenarios.load(name, PLACE, System.err::println).scenario();
  }

  /** The link with these keys, each as {@code key=value}. */
  static LinkSettings link(String... assignments) {
    return LinkKeys.read(mapping(assignments));
  }

  static Mapping mapping(String... assignments) {
    return new Mapping(
        "settings",
        PLACE,
        Stream.of(assignments).map(text -> Yaml.assignment(text, PLACE)).toList());
  }

  /** One policy on one case, through the same code as {@code afh compare}. */
  static Results.Result run(Case aCase, PolicyVariant policy, int seeds, int threads) {
    Experiment experiment = Experiment.of(List.of(aCase), List.of(policy), new Seeds(1, seeds));
    return new Comparison(experiment, Optional.empty())
        .run(new Evaluator(new Workers(threads, (done, total) -> {})))
        .results()
        .get(0);
  }

  /** eAFH on the default link. */
  static Results.Result runEafh(Environment environment, Duration length, int seeds, int threads) {
    Case aCase = onLink(LinkSettings.DEFAULTS, environment, length);
    return run(aCase, policy(new EafhPolicy()), seeds, threads);
  }

  static Case onLink(LinkSettings link, Environment environment, Duration length) {
    return Case.of("benchmark", environment, link, length);
  }

  /**
   * A policy on a controller's port. Without peers, a proxied host chooses them.
   *
   * @param serviceFolder for files that rotate; with it, metrics are served too
   */
  static LiveSettings live(
      String port,
      List<PeerAddress> peers,
      LinkSettings link,
      AfhPolicy<?> policy,
      Optional<Duration> duration,
      Optional<Path> serviceFolder) {
    HostSettings host =
        new HostSettings(
            new Port(port, Port.DEFAULT_BAUD),
            peers,
            link.interval(),
            link.supervisionTimeout(),
            Duration.ofSeconds(10),
            link.allowedChannels(),
            Optional.empty(),
            link.retention());
    return new LiveSettings(
        host,
        link,
        policy(policy),
        duration,
        serviceFolder.map(folder -> folder.resolve("day.csv")),
        serviceFolder.map(folder -> folder.resolve("day.btsnoop")),
        serviceFolder.map(folder -> new Rotation(20_000_000, Optional.of(2))),
        serviceFolder.map(folder -> SocketListener.parseTcp("0")),
        1);
  }

  static Object droppedReports(Results live) {
    return requireNonNull(live.sources().get(0).details().values().get("dropped_reports"));
  }
}
