package dev.afh.runtime.cli;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import com.google.inject.Key;
import dev.afh.runtime.experiment.Comparison;
import dev.afh.runtime.experiment.Experiment;
import dev.afh.runtime.experiment.ExperimentReader;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.RunRecorder;
import dev.afh.runtime.io.OutputFolder;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "compare",
    description = "Compares policies on simulated scenarios and recorded traces.",
    footer =
        "%nExample:%n  afh compare --scenario fast-dynamics --policy eafh --policy eafh:preset=firmware")
final class CompareCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;
  private static final double LARGE_GUESSED_SHARE = 0.10;
  private static final List<String> STORED_FORMATS = List.of("json", "csv");

  private final AfhCommand afh;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private ExperimentFlags flags = new ExperimentFlags();
  @Mixin private PluginOptions plugins = new PluginOptions();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: all cores. Results do not depend on it.")
  private String threads =
      Integer.toString(Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()));

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  private String format = "table";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write results.json and results.csv there.")
  private @Nullable Path out;

  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Write each run there as an event trace.")
  private @Nullable Path record;

  CompareCommand(AfhCommand afh) {
    this.afh = afh;
  }

  @Override
  public Integer call() throws IOException {
    Terminal terminal = afh.terminal();
    int threadCount = Values.integer(Flags.node("--threads", threads), 1, MAX_THREADS);
    Mapping keys =
        flags.keys(requireNonNull(spec).commandLine().getParseResult().matchedOptions(), terminal);
    Injector injector = afh.wire(plugins);
    Map<String, Reporter> reporters = injector.getInstance(new Key<Map<String, Reporter>>() {});
    Reporter reporter = requireNonNull(reporters.get(Flags.format(format, reporters.keySet())));
    Experiment experiment = injector.getInstance(ExperimentReader.class).read(keys);

    List<Path> inputs =
        Stream.concat(flags.file().stream(), experiment.inputFiles().stream()).toList();
    Optional<OutputFolder> folder =
        Optional.ofNullable(out).map(path -> new OutputFolder(path, inputs));
    folder.ifPresent(files -> STORED_FORMATS.forEach(stored -> files.check("results." + stored)));
    Optional<RunRecorder> recorder =
        Optional.ofNullable(record)
            .map(path -> new RunRecorder(experiment, new OutputFolder(path, inputs)));

    Results results = new Comparison(experiment, recorder).run(threadCount, terminal::progress);
    terminal.endProgress();
    try {
      folder.ifPresent(
          files ->
              STORED_FORMATS.forEach(
                  stored ->
                      files.write(
                          "results." + stored,
                          writer -> requireNonNull(reporters.get(stored)).write(results, writer))));
    } finally {
      // A full disk must not cost the results on stdout, nor a closed pipe those on disk.
      reporter.write(results, terminal.out());
      terminal.out().flush();
    }
    explain(results, terminal);
    return results.failures().isEmpty() && !results.results().isEmpty()
        ? AfhCommand.SUCCESS
        : AfhCommand.FAILURE;
  }

  private static void explain(Results results, Terminal terminal) {
    Map<String, Double> guessed = new LinkedHashMap<>();
    results
        .results()
        .forEach(
            result ->
                guessed.merge(
                    result.source().name(), result.mean(Metric.GUESSED_SHARE), Math::max));
    guessed.forEach(
        (source, share) -> {
          if (share > LARGE_GUESSED_SHARE) {
            terminal.warn(
                Text.format(
                    "%s: up to %.0f%% of the replayed events rest on no sample within 5 s, so their loss is a guess; a recording with all channels on and no holes replays best",
                    source, 100 * share));
          }
        });
    results
        .leftOut()
        .forEach(
            absence ->
                terminal.warn(
                    "policy '"
                        + absence.contender().label()
                        + "' is left out on "
                        + absence.source().name()
                        + ": "
                        + absence.reason()));
    results
        .failures()
        .forEach(
            absence ->
                terminal.error(
                    "policy '"
                        + absence.contender().label()
                        + "' failed on "
                        + absence.source().name()
                        + ": "
                        + absence.reason()));
  }
}
