package dev.afh.runtime.cli;

import dev.afh.runtime.compare.sweep.Merge;
import dev.afh.runtime.compare.sweep.Provenance;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    description = "Puts the shards of a sweep together, into what one sweep would have written.",
    footer = "%nExample:%n  afh merge shards --out results")
final class MergeCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out folders of the shards.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write results.json, results.csv and report.html there.")
  private @Nullable Path out;

  @Mixin private FormatFlag format = new FormatFlag();

  @Override
  public Integer call() throws IOException {
    Results results =
        Merge.of(folders, () -> Provenance.of(wire(List.of()).policies()), terminal());
    List<Path> inputs = SourceInfo.files(results.sources());
    return new ResultOutput(terminal(), format, out, inputs).deliver(results);
  }
}
