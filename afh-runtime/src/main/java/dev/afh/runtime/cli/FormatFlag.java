package dev.afh.runtime.cli;

import dev.afh.runtime.report.CsvReporter;
import dev.afh.runtime.report.JsonReporter;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.report.TableReporter;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag of the commands that print results. */
final class FormatFlag {
  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  private String format = "table";

  Reporter reporter() {
    return switch (Flags.format(format, List.of("table", "json", "csv"))) {
      case "json" -> new JsonReporter();
      case "csv" -> new CsvReporter();
      default -> new TableReporter();
    };
  }
}
