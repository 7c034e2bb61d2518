package dev.afh.runtime.cli;

import dev.afh.runtime.compare.sweep.Merge;
import dev.afh.runtime.compare.sweep.Provenance;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    description = "Puts the shards of a sweep together, into what one sweep would have written.",
    footer = "%nExample:%n  afh merge shards --out results")
final class MergeCommand implements Callable<Integer> {
  private final AfhCommand afh;

  @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out folders of the shards.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write results.json, results.csv and report.html there.")
  private @Nullable Path out;

  @Mixin private FormatFlag format = new FormatFlag();

  MergeCommand(AfhCommand afh) {
    this.afh = afh;
  }

  @Override
  public Integer call() throws IOException {
    Results results =
        Merge.of(
            folders,
            () ->
                Provenance.of(
                    afh.installation().wire(List.of(), List.of(), afh.terminal()).policies()),
            afh.terminal());
    List<Path> inputs = SourceInfo.files(results.sources());
    return new ResultOutput(afh.wire(), format, Optional.ofNullable(out), inputs)
        .deliver(results, afh.terminal());
  }
}
