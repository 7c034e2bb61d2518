package dev.afh.runtime.cli;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import dev.afh.runtime.experiment.Comparison;
import dev.afh.runtime.experiment.Experiment;
import dev.afh.runtime.experiment.ExperimentReader;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.RunRecorder;
import dev.afh.runtime.io.OutputFolder;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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
        "%nExample:%n    afh compare --scenario residential --policy eafh --policy eafh:alpha=0")
final class CompareCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;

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

  @Mixin private FormatFlag format = new FormatFlag();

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
    Reporter reporter = format.reporter(injector);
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
    terminal.erase();
    try {
      folder.ifPresent(
          files ->
              STORED_FORMATS.forEach(
                  stored ->
                      files.write(
                          "results." + stored,
                          writer -> FormatFlag.reporter(injector, stored).write(results, writer))));
    } finally {
      // A full disk must not cost the results on stdout, nor a closed pipe those on disk.
      reporter.write(results, terminal.out());
      terminal.out().flush();
    }
    return Verdict.explain(results, terminal);
  }
}
