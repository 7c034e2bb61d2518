package dev.afh.runtime.cli;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import com.google.inject.Key;
import dev.afh.runtime.report.Reporter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flag of the commands that print results. */
final class FormatFlag {
  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  private String format = "table";

  Reporter reporter(Injector injector) {
    return reporter(injector, Flags.format(format, List.of("table", "json", "csv")));
  }

  static Reporter reporter(Injector injector, String name) {
    return requireNonNull(injector.getInstance(new Key<Map<String, Reporter>>() {}).get(name));
  }
}
