package dev.afh.runtime.cli;

import dev.afh.runtime.io.InputException;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.io.Warnings;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.Node;
import dev.afh.runtime.settings.Values;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file and flags that describe an experiment. Flags override the file. */
final class ExperimentFlags {
  @Parameters(
      arity = "0..1",
      paramLabel = "EXPERIMENT.yaml",
      description = "An experiment. Flags override it.")
  private @Nullable Path file;

  @Option(
      names = "--scenario",
      paramLabel = "NAME|FILE",
      description =
          "A built-in scenario, a scenario file or a loss table. Default: the paper's four.")
  private List<String> scenarios = new ArrayList<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "A recording to replay, which may be compressed; - for standard input.")
  private List<String> traces = new ArrayList<>();

  @Mixin private TraceFlags traceFlags = new TraceFlags();

  @Option(
      names = "--policy",
      paramLabel = "ID[:key=value,...]",
      description =
          "A policy and its settings. Default: the main bundled ones, the oracle, and any from --plugins.")
  private List<String> policies = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs of each policy on each source. Default: 20.")
  private @Nullable String seeds;

  @Option(
      names = "--first-seed",
      paramLabel = "N",
      description = "The seed of the first run. Default: 1.")
  private @Nullable String firstSeed;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "The length of a run, such as 10m. Default: each source's own.")
  private @Nullable String duration;

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description = "A link setting, such as link.min_update_spacing=1s.")
  private List<String> assignments = new ArrayList<>();

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** The experiment's keys. {@code given} is every option in the order typed. */
  Mapping keys(List<OptionSpec> given, Warnings warnings) {
    Mapping keys = Flags.base(file, "an experiment", warnings);
    keys = Flags.replace(keys, "sources", sources(given));
    keys =
        Flags.replace(
            keys,
            "policies",
            policies.stream()
                .<Node>map(
                    policy -> new Node.Scalar("policy", Place.named("--policy " + policy), policy))
                .toList());
    keys =
        Flags.over(
            Flags.over(Flags.over(keys, "--seeds", seeds), "--first-seed", firstSeed),
            "--duration",
            duration);
    keys = keys.with(Flags.overLink(keys.mapping("link"), assignments));
    return traceFlags.isGiven() ? withTraceFlags(keys) : keys;
  }

  private List<Node> sources(List<OptionSpec> given) {
    Map<String, Iterator<String>> values =
        Map.of("--scenario", scenarios.iterator(), "--trace", traces.iterator());
    List<Node> sources = new ArrayList<>();
    for (OptionSpec option : given) {
      Iterator<String> remaining = values.get(option.longestName());
      if (remaining != null) {
        Node source = Flags.node(option.longestName(), remaining.next());
        sources.add(Mapping.empty("a source", source.place()).with(source));
      }
    }
    return sources;
  }

  private Mapping withTraceFlags(Mapping keys) {
    List<Node> sources = keys.find("sources").map(Values::list).orElse(List.of());
    List<Node> changed =
        sources.stream()
            .map(
                source ->
                    source instanceof Mapping mapping && mapping.has("trace")
                        ? traceFlags.over(mapping)
                        : source)
            .toList();
    if (sources.stream()
        .noneMatch(source -> source instanceof Mapping mapping && mapping.has("trace"))) {
      throw new InputException(
          "--layout and --connection describe a trace, and there is none; add --trace FILE");
    }
    return Flags.replace(keys, "sources", changed);
  }
}
