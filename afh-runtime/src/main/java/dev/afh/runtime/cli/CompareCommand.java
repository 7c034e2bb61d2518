package dev.afh.runtime.cli;

import dev.afh.io.OutputFolder;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.RunRecorder;
import dev.afh.runtime.compare.Workers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Compares policies on simulated scenarios and recorded traces.",
    footer = "%nExample:%n  afh compare --scenario residential --policy eafh --policy eafh:alpha=0")
final class CompareCommand extends Subcommand {
  @Mixin private ExperimentFlags flags = new ExperimentFlags();
  @Mixin private PluginOptions plugins = new PluginOptions();
  @Mixin private FormatFlag format = new FormatFlag();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write results.json, results.csv and report.html there.")
  private @Nullable Path out;

  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Write each run there as an event trace.")
  private @Nullable Path record;

  @Override
  public Integer call() throws IOException {
    Workers workers = flags.workers(afh());
    Mapping keys = flags.keys(terminal());
    Experiment experiment = wire(plugins.folders()).experiments().read(keys);
    List<Path> inputs = flags.inputs(experiment);
    ResultOutput output = new ResultOutput(terminal(), format, out, inputs);
    Optional<RunRecorder> recorder =
        Optional.ofNullable(record)
            .map(path -> new RunRecorder(experiment, new OutputFolder(path, inputs)));
    return output.deliver(
        new Comparison(experiment, Optional.ofNullable(out).map(unused -> flags.invocation()))
            .run(new Evaluator(workers, recorder)));
  }
}
