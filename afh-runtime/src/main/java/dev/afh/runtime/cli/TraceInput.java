package dev.afh.runtime.cli;

import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.wiring.Installation;
import dev.afh.traces.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file and flags of the commands that read one trace. */
final class TraceInput {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "The recording, which may be compressed; - for standard input.")
  private String file = "";

  @Mixin private TraceFlags traceFlags = new TraceFlags();

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description =
          "link.interval, for a trace that has no timestamps; link.min_channels, for the best fixed map.")
  private List<String> assignments = new ArrayList<>();

  private Path file() {
    return Values.path(node());
  }

  /** What no output may replace. Standard input may be redirected from the very file. */
  List<Path> files() {
    return List.of(isStandardInput() ? Path.of("/dev/stdin") : file());
  }

  /** What a page calls it. */
  String name() {
    return isStandardInput() ? "standard input" : String.valueOf(file().getFileName());
  }

  LinkSettings link() {
    return LinkKeys.read(Flags.overLink(Mapping.empty("link", node().place()), assignments));
  }

  Trace read(Warnings warnings) {
    return Installation.wire(warnings)
        .sources()
        .trace(traceFlags.over(Mapping.empty("a source", node().place()).with(node())), link());
  }

  private boolean isStandardInput() {
    return file.equals(Input.STANDARD_STREAM);
  }

  private Node node() {
    return new Node.Scalar("trace", Place.named("trace"), file);
  }
}
