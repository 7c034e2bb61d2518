package dev.afh.runtime.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Invocation;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.result.SourceInfo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The file and flags that describe an experiment. Flags override the file. */
final class ExperimentFlags {

  /** They say how and where, and change nothing in the results. */
  private static final Set<String> INCIDENTAL =
      Set.of("--threads", "--format", "--out", "--record", "--shard");

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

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

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: all cores. Results do not depend on it.")
  private String threads =
      Integer.toString(Math.min(Workers.MAX_THREADS, Runtime.getRuntime().availableProcessors()));

  private String fileText = "";

  Workers workers(AfhCommand afh) {
    return new Workers(
        Values.integer(Flags.node("--threads", threads), 1, Workers.MAX_THREADS),
        afh.terminal()::progress,
        afh.installation().watchdog());
  }

  /** The files that no output may replace. */
  List<Path> inputs(Experiment experiment) {
    return Stream.concat(file().stream(), SourceInfo.files(experiment.sourceInfos()).stream())
        .toList();
  }

  /** The command, for a POSIX shell, and the text of its file. Ask after {@link #keys}. */
  Invocation invocation() {
    List<String> words = new ArrayList<>(List.of("afh", requireNonNull(command).name()));
    file().ifPresent(path -> words.add(path.toString()));
    typed().stream()
        .filter(flag -> !INCIDENTAL.contains(flag.getKey()))
        .forEach(flag -> words.addAll(List.of(flag.getKey(), flag.getValue())));
    words.addAll(List.of("--out", "repeated"));
    return new Invocation(
        words.stream()
            .map(
                word ->
                    word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
            .collect(joining(" ")),
        fileText);
  }

  /** Each option with its value, in the order typed. */
  private List<Map.Entry<String, String>> typed() {
    Map<OptionSpec, Iterator<String>> values = new HashMap<>();
    List<Map.Entry<String, String>> typed = new ArrayList<>();
    for (OptionSpec option :
        requireNonNull(command).commandLine().getParseResult().matchedOptions()) {
      Iterator<String> own =
          values.computeIfAbsent(option, unused -> option.originalStringValues().iterator());
      typed.add(Map.entry(option.longestName(), own.next()));
    }
    return typed;
  }

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  Mapping keys(Warnings warnings) {
    Mapping keys =
        file == null
            ? Mapping.empty("an experiment", Place.named("afh"))
            : Input.read(
                file,
                input -> {
                  fileText = String.join("\n", input.headLines());
                  return Yaml.read(input, "an experiment", warnings);
                });
    keys = Flags.replace(keys, "sources", sources());
    keys =
        Flags.replace(
            keys, "policies", Lists.transform(policies, text -> Flags.policy("--policy", text)));
    keys = Flags.over(keys, "--seeds", seeds);
    keys = Flags.over(keys, "--first-seed", firstSeed);
    keys = Flags.over(keys, "--duration", duration);
    keys = keys.with(Flags.overLinks(keys.mapping("link"), assignments));
    return traceFlags.overExperiment(keys);
  }

  /** Picocli keeps the two flags' values apart, and their order matters. */
  private List<Node> sources() {
    return scenarios.isEmpty() && traces.isEmpty()
        ? List.of()
        : typed().stream()
            .filter(flag -> List.of("--scenario", "--trace").contains(flag.getKey()))
            .map(flag -> Flags.node(flag.getKey(), flag.getValue()))
            .<Node>map(source -> Mapping.empty("a source", source.place()).with(source))
            .toList();
  }
}
