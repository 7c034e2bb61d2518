package dev.afh.runtime.cli;

import dev.afh.io.OutputFolder;
import dev.afh.runtime.report.RecordingPage;
import dev.afh.runtime.source.summary.TraceReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "info",
    description = "Shows what a recording holds, and the loss on each channel.",
    footer = "%nExample:%n  afh trace info board.log --layout '{time_ms},{channel},{acked}'")
final class TraceInfoCommand extends Subcommand {
  private static final String PAGE = "report.html";

  @Mixin private TraceInput input = new TraceInput();

  @Option(names = "--format", paramLabel = "table|json", description = "Default: table.")
  private String format = "table";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write report.html there: the loss by channel and time, in pictures.")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    boolean wantsJson = Flags.wantsJson(format);
    Optional<OutputFolder> folder =
        Optional.ofNullable(out)
            .map(path -> OutputFolder.around(path.resolve(PAGE), input.files()));
    TraceReport report = new TraceReport(input.read(terminal()), input.link());
    try {
      folder.ifPresent(
          files ->
              files.write(PAGE, page -> RecordingPage.write(report.result(input.name()), page)));
    } finally {
      // A full disk must not cost the text on stdout, nor a closed pipe the page.
      print(report, wantsJson);
    }
    folder.ifPresent(files -> terminal().say("The report is " + files.resolve(PAGE)));
    return AfhCommand.SUCCESS;
  }

  private void print(TraceReport report, boolean wantsJson) throws IOException {
    if (wantsJson) {
      report.writeJson(stdout());
    } else {
      report.writeText(stdout());
    }
    stdout().flush();
  }
}
