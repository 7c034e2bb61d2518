package dev.afh.runtime.cli;

import com.google.inject.Injector;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.io.OutputFolder;
import dev.afh.runtime.report.Reporter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Hands results over: to stdout, to a folder, and as warnings and an exit code. */
final class Delivery {
  private static final Map<String, String> FILES =
      new TreeMap<>(Map.of("results.json", "json", "results.csv", "csv", "report.html", "html"));

  private final Injector injector;
  private final Reporter reporter;
  private final Optional<OutputFolder> folder;

  /** Refuses at once a folder that it could not write later. */
  Delivery(Injector injector, FormatFlag format, Optional<Path> out, List<Path> inputs) {
    this.injector = injector;
    reporter = format.reporter(injector);
    folder = out.map(path -> new OutputFolder(path, inputs));
    folder.ifPresent(files -> FILES.keySet().forEach(files::check));
  }

  int deliver(Results results, Terminal terminal) throws IOException {
    terminal.erase();
    try {
      folder.ifPresent(
          files ->
              FILES.forEach(
                  (name, format) ->
                      files.write(
                          name,
                          writer -> FormatFlag.reporter(injector, format).write(results, writer))));
    } finally {
      // A full disk must not cost the results on stdout, nor a closed pipe those on disk.
      reporter.write(results, terminal.out());
      terminal.out().flush();
    }
    folder.ifPresent(files -> terminal.say("The report is " + files.resolve("report.html")));
    return Verdict.explain(results, terminal);
  }
}
