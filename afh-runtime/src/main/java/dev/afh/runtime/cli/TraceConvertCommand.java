package dev.afh.runtime.cli;

import com.google.common.collect.Maps;
import dev.afh.io.Input;
import dev.afh.io.OutputFolder;
import dev.afh.io.Text;
import dev.afh.traces.LinkDrop;
import dev.afh.traces.Recording;
import dev.afh.traces.text.EventCsv;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = "Writes one connection of a recording as an event trace in CSV.",
    footer = "%nExample:%n  afh trace convert office.pcapng office.csv")
final class TraceConvertCommand extends Subcommand {
  @Mixin private TraceInput input = new TraceInput();

  @Parameters(index = "1", paramLabel = "OUT", description = "The CSV file; - for standard output.")
  private Path out = Path.of(Input.STANDARD_STREAM);

  @Override
  public Integer call() throws IOException {
    if (out.toString().equals(Input.STANDARD_STREAM)) {
      write(input.read(terminal()).recording(), stdout());
    } else {
      OutputFolder folder = OutputFolder.around(out, input.files());
      Recording recording = input.read(terminal()).recording();
      folder.write(out.getFileName().toString(), writer -> write(recording, writer));
      terminal().say("wrote " + Text.count(recording.size(), "event") + " to " + out);
    }
    return AfhCommand.SUCCESS;
  }

  private static void write(Recording recording, Writer writer) throws IOException {
    EventCsv csv = EventCsv.of(recording);
    Map<Integer, LinkDrop> drops = Maps.uniqueIndex(recording.drops(), LinkDrop::row);
    writer.write(csv.header());
    for (int row = 0; row < recording.size(); row++) {
      writer.write(csv.row(recording.event(row)));
      LinkDrop drop = drops.get(row);
      if (drop != null) {
        writer.write(csv.dropRow(recording.event(row), drop.delay(), drop.cause()));
      }
    }
  }
}
