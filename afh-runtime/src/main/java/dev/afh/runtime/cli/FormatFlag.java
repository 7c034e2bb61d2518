package dev.afh.runtime.cli;

import java.util.List;
import picocli.CommandLine.Option;

/** The flag of the commands that print results. */
final class FormatFlag {
  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  private String format = "table";

  String name() {
    return Flags.format(format, List.of("table", "json", "csv"));
  }
}
