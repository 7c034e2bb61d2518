package dev.afh.runtime.cli;

import dev.afh.runtime.experiment.SourceReader;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.report.TraceReport;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.Node;
import dev.afh.runtime.settings.RecordBinder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "info",
    description = "Shows what a recording holds, and the loss on each channel.",
    footer = "%nExample:%n  afh trace info board.log --layout '{time_ms},{channel},{acked}'")
final class TraceInfoCommand implements Callable<Integer> {
  private final AfhCommand afh;

  @Parameters(paramLabel = "FILE", description = "The recording.")
  private String file = "";

  @Mixin private TraceFlags traceFlags = new TraceFlags();

  @Option(
      names = "--set",
      paramLabel = "link.interval=TIME",
      description = "The interval of a trace that has no timestamps. Default: 20ms.")
  private List<String> assignments = new ArrayList<>();

  @Option(names = "--format", paramLabel = "table|json", description = "Default: table.")
  private String format = "table";

  TraceInfoCommand(AfhCommand afh) {
    this.afh = afh;
  }

  @Override
  public Integer call() throws IOException {
    boolean wantsJson = Flags.wantsJson(format);
    Place place = Place.named("trace info");
    LinkSettings link =
        RecordBinder.override(
            LinkSettings.DEFAULTS, Flags.overLink(Mapping.empty("link", place), assignments));
    Mapping source =
        traceFlags.over(
            Mapping.empty("a source", place).with(new Node.Scalar("trace", place, file)));
    TraceReport report =
        new TraceReport(afh.wire().getInstance(SourceReader.class).trace(source, link));
    if (wantsJson) {
      report.writeJson(afh.terminal().out());
    } else {
      report.writeText(afh.terminal().out());
    }
    return AfhCommand.SUCCESS;
  }
}
