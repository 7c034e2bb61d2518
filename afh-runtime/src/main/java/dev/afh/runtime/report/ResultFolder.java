package dev.afh.runtime.report;

import com.google.common.collect.ImmutableMap;
import dev.afh.io.OutputFolder;
import dev.afh.runtime.result.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The folder that takes results.json, results.csv, report.html, and with peripherals,
 * peripherals.csv.
 */
public final class ResultFolder {
  private static final Map<String, Reporter> FILES =
      ImmutableMap.of(
          "report.html",
          new HtmlReporter(),
          "results.csv",
          new CsvReporter(),
          "results.json",
          new JsonReporter());

  private final OutputFolder folder;

  /** Refuses at once a folder that it could not write later. */
  public ResultFolder(Path path, List<Path> inputs) {
    folder = new OutputFolder(path, inputs);
    FILES.keySet().forEach(folder::check);
  }

  public void write(Results results) {
    FILES.forEach((file, reporter) -> folder.write(file, out -> reporter.write(results, out)));
    if (results.hasPeripherals()) {
      folder.write("peripherals.csv", out -> CsvReporter.writePeripherals(results, out));
    }
  }

  public Path report() {
    return folder.resolve("report.html");
  }
}
