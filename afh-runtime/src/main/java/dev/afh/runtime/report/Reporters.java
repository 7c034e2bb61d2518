package dev.afh.runtime.report;

import static java.util.Objects.requireNonNull;

import dev.afh.io.OutputFolder;
import dev.afh.runtime.result.Results;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The reporters by name, and the files that they make of results. */
public final class Reporters {
  private static final Map<String, String> FILES =
      new TreeMap<>(Map.of("results.json", "json", "results.csv", "csv", "report.html", "html"));

  private final Map<String, Reporter> byName;

  @Inject
  Reporters(Map<String, Reporter> byName) {
    this.byName = byName;
  }

  public Reporter get(String name) {
    return requireNonNull(byName.get(name), name);
  }

  /** A folder for results, refused at once if it could not be written later. */
  public static OutputFolder folder(Path path, List<Path> inputs) {
    OutputFolder folder = new OutputFolder(path, inputs);
    FILES.keySet().forEach(folder::check);
    return folder;
  }

  public void writeAll(Results results, OutputFolder folder) {
    FILES.forEach(
        (file, format) -> folder.write(file, writer -> get(format).write(results, writer)));
  }
}
