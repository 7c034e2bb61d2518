package dev.afh.runtime.cli;

import dev.afh.io.settings.Mapping;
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
      paramLabel = "ID",
      description = "Which of a trace's connections to take. Default: the longest.")
  private @Nullable String connection;

  boolean isGiven() {
    return layout != null || connection != null;
  }

  /** The keys of a trace source with these flags laid over them. */
  Mapping over(Mapping source) {
    return Flags.over(Flags.over(source, "--layout", layout), "--connection", connection);
  }
}
