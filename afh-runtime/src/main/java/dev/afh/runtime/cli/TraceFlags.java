package dev.afh.runtime.cli;

import dev.afh.io.InputException;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.compare.SourceReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that read traces. */
final class TraceFlags {
  @Option(
      names = "--layout",
      paramLabel = "TEMPLATE",
      description = "How a text log spells an event, such as '{time_ms},{_},{channel},{acked}'.")
  private @Nullable String layout;

  @Option(
      names = "--connection",
      paramLabel = "ID|all",
      description =
          "Which of a trace's connections to take; all replays them together. Default: the longest.")
  private @Nullable String connection;

  /** The keys of an experiment with these flags laid over each of its traces. */
  Mapping overExperiment(Mapping keys) {
    if (layout == null && connection == null) {
      return keys;
    }
    List<Node> sources = keys.find("sources").map(Values::list).orElse(List.of());
    if (sources.stream().noneMatch(SourceReader::isRecording)) {
      throw new InputException(
          "--layout and --connection describe a trace, and there is none; add --trace FILE");
    }
    List<Node> changed = new ArrayList<>(sources);
    changed.replaceAll(
        source -> SourceReader.isRecording(source) ? over(Mapping.of(source)) : source);
    return Flags.replace(keys, "sources", changed);
  }

  /** The keys of a trace source with these flags laid over them. */
  Mapping over(Mapping source) {
    return Flags.over(Flags.over(source, "--layout", layout), "--connection", connection);
  }
}
