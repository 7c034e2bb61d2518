package dev.afh.runtime.cli;

import com.google.common.io.MoreFiles;
import dev.afh.io.OutputFolder;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.ExperimentReader;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.compare.sweep.Shard;
import dev.afh.runtime.compare.sweep.Sweep;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description =
        "Runs a grid of settings, and shows the best and the trade-off front. It resumes where it was stopped.",
    footer = "%nExample:%n  afh sweep --vary eafh.alpha=0,1,2 --vary eafh.short_window=10,15,20")
final class SweepCommand extends Subcommand {
  @Mixin private ExperimentFlags flags = new ExperimentFlags();

  @Option(
      names = "--vary",
      paramLabel = "OWNER.KEY=VALUES",
      description = "A setting of a policy or the link, with a list or {from: 1, to: 9, step: 2}.")
  private List<String> axes = new ArrayList<>();

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Run only the Ith of N parts, for 'afh merge'. I counts from 1.")
  private String shard = Shard.WHOLE.toString();

  @Mixin private PluginOptions plugins = new PluginOptions();
  @Mixin private FormatFlag format = new FormatFlag();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "For finished runs, results and the report. Default: EXPERIMENT-results.")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Workers workers = flags.workers(afh());
    Shard part = Place.named("--shard").checked(() -> Shard.parse(shard));
    Mapping keys = flags.keys(terminal());
    for (String axis : axes) {
      Node values = Yaml.assignment(axis, Place.named("--vary " + axis));
      keys = keys.with(keys.mapping(ExperimentReader.SWEEP).with(values));
    }
    KeptWarnings warnings = new KeptWarnings(terminal());
    Services services = afh().installation().wire(List.of(), plugins.folders(), warnings);
    Experiment experiment = services.grids().read(keys);
    String name = flags.file().map(file -> MoreFiles.getNameWithoutExtension(file)).orElse("sweep");
    Path folder = out != null ? out : Path.of(name + "-results");
    ResultOutput output = new ResultOutput(terminal(), format, folder, flags.inputs(experiment));

    Optional<Results> results =
        Sweep.run(
            new Comparison(experiment, Optional.of(flags.invocation())),
            warnings.soFar(),
            part,
            new OutputFolder(folder, flags.inputs(experiment)),
            new Evaluator(workers),
            terminal()::say);
    if (results.isEmpty()) {
      terminal()
          .say(
              "Shard %s is done, in %s. When all are, 'afh merge' gives the results."
                  .formatted(part, folder));
      return AfhCommand.SUCCESS;
    }
    return output.deliver(results.get());
  }
}
