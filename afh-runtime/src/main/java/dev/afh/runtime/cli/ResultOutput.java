package dev.afh.runtime.cli;

import dev.afh.runtime.report.Notes;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.report.ResultFolder;
import dev.afh.runtime.result.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hands results over: to stdout, to a folder, and as warnings and an exit code. */
final class ResultOutput {
  /** A sweep can have thousands of failures. The results list them all. */
  private static final int MAX_MESSAGES = 50;

  private final Terminal terminal;
  private final Reporter reporter;
  private final Optional<ResultFolder> folder;

  /** Refuses at once a format or a folder that it could not write later. */
  ResultOutput(Terminal terminal, FormatFlag format, @Nullable Path out, List<Path> inputs) {
    this.terminal = terminal;
    reporter = format.reporter();
    folder = Optional.ofNullable(out).map(path -> new ResultFolder(path, inputs));
  }

  int deliver(Results results) throws IOException {
    terminal.erase();
    try {
      folder.ifPresent(files -> files.write(results));
    } finally {
      // A full disk must not cost the results on stdout, nor a closed pipe those on disk.
      reporter.write(results, terminal.out());
      terminal.out().flush();
    }
    folder.ifPresent(files -> terminal.say("The report is " + files.report()));
    Notes.warnings(results).stream().limit(MAX_MESSAGES).forEach(terminal::warn);
    Notes.errors(results).stream().limit(MAX_MESSAGES).forEach(terminal::error);
    return results.failures().isEmpty() && !results.results().isEmpty()
        ? AfhCommand.SUCCESS
        : AfhCommand.FAILURE;
  }
}
