package dev.afh.runtime.trace;

import dev.afh.runtime.io.Input;
import dev.afh.runtime.io.InputException;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.io.Warnings;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a trace in whichever format its content shows. */
public final class TraceReader {
  private final Set<TraceFormat> formats;
  private final Warnings warnings;

  @Inject
  public TraceReader(Set<TraceFormat> formats, Warnings warnings) {
    this.formats = formats;
    this.warnings = warnings;
  }

  public Trace read(Path file, TraceOptions options) {
    return Input.read(
        file,
        input -> {
          TraceFormat format = formatOf(input, options);
          TraceSink sink = new TraceSink(input.place(), warnings);
          format.read(input, sink);
          return sink.finish(format.name(), options, input.sha256());
        });
  }

  /** A layout comes first, but leaves alone the other traces of a command that it does not fit. */
  private TraceFormat formatOf(Input input, TraceOptions options) {
    return Stream.concat(options.layout().stream(), formats.stream())
        .filter(format -> format.recognises(input))
        .findFirst()
        .or(options::layout)
        .orElseThrow(() -> unknownFormat(input));
  }

  private static InputException unknownFormat(Input input) {
    return input.headLines().stream()
        .filter(line -> !line.isBlank())
        .findFirst()
        .map(
            line ->
                input
                    .place()
                    .error(
                        "is in no known trace format; it begins "
                            + Text.quote(line)
                            + ". An event trace has the header time_s,event,channel,tx,acked; describe any other text log with --layout"))
        .orElseGet(() -> input.place().error("is empty; check that the recording was saved"));
  }
}
