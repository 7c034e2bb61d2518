package dev.afh.runtime.cli;

import dev.afh.io.OutputFolder;
import dev.afh.runtime.report.Notes;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.report.Reporters;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Hands results over: to stdout, to a folder, and as warnings and an exit code. */
final class ResultOutput {
  /** A sweep can have thousands of failures. The results list them all. */
  private static final int MAX_MESSAGES = 50;

  private final Reporters reporters;
  private final Reporter reporter;
  private final Optional<OutputFolder> folder;

  /** Refuses at once a format or a folder that it could not write later. */
  ResultOutput(Services services, FormatFlag format, Optional<Path> out, List<Path> inputs) {
    reporters = services.reporters();
    reporter = reporters.get(format.name());
    folder = out.map(path -> Reporters.folder(path, inputs));
  }

  int deliver(Results results, Terminal terminal) throws IOException {
    terminal.erase();
    try {
      folder.ifPresent(files -> reporters.writeAll(results, files));
    } finally {
      // A full disk must not cost the results on stdout, nor a closed pipe those on disk.
      reporter.write(results, terminal.out());
      terminal.out().flush();
    }
    folder.ifPresent(files -> terminal.say("The report is " + files.resolve("report.html")));
    Notes.warnings(results).stream().limit(MAX_MESSAGES).forEach(terminal::warn);
    Notes.errors(results).stream().limit(MAX_MESSAGES).forEach(terminal::error);
    return results.failures().isEmpty() && !results.results().isEmpty()
        ? AfhCommand.SUCCESS
        : AfhCommand.FAILURE;
  }
}
