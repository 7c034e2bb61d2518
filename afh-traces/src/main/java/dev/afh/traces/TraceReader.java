package dev.afh.traces;

import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a trace in whichever format its content shows. */
public final class TraceReader {
  private final Set<TraceFormat> formats;
  private final Warnings warnings;

  @Inject
  public TraceReader(Set<TraceFormat> formats, Warnings warnings) {
    this.formats = formats;
    this.warnings = warnings;
  }

  /** Reads one connection of a file, or of standard input for {@code -}. */
  public Trace read(Path file, TraceOptions options) {
    return read(file, options, false).get(0);
  }

  /**
   * The same, or else all the connections that are long enough to fit, in the order of their
   * starts.
   */
  public List<Trace> readForReplay(Path file, TraceOptions options) {
    return read(file, options, true);
  }

  private List<Trace> read(Path file, TraceOptions options, boolean mayTakeSeveral) {
    Input.Reading<List<Trace>> reading =
        input -> {
          TraceFormat format = formatOf(input, options);
          TraceSink sink = new TraceSink(input.place(), warnings);
          format.read(input, sink);
          if (input.acceptCutOff()) {
            sink.warn("its compressed data is cut off; what comes before is kept");
          }
          return sink.finish(format.name(), options, mayTakeSeveral, input.sha256());
        };
    return file.toString().equals(Input.STANDARD_STREAM)
        ? Input.read(Place.named("standard input"), System.in, reading)
        : Input.read(file, reading);
  }

  /** A layout comes first, but leaves alone the other traces of a command that it does not fit. */
  private TraceFormat formatOf(Input input, TraceOptions options) {
    return options
        .layout()
        .filter(layout -> layout.recognises(input))
        .or(() -> builtInFormatOf(input))
        .or(options::layout)
        .orElseThrow(() -> input.place().error(whyUnknown(input)));
  }

  /** Refuses a file that is known to be no trace, and leaves other text to a layout. */
  private Optional<TraceFormat> builtInFormatOf(Input input) {
    Optional<TraceFormat> format =
        formats.stream().filter(candidate -> candidate.recognises(input)).findFirst();
    Optional<String> foreign =
        ForeignFiles.describeLookalike(input)
            .or(() -> format.isPresent() ? Optional.empty() : ForeignFiles.describe(input));
    if (foreign.isPresent()) {
      throw input.place().error(foreign.get());
    }
    return format;
  }

  private String whyUnknown(Input input) {
    if (input.acceptCutOff()) {
      return "its compressed data is cut off before any event; copy or compress it again";
    }
    String advice =
        formats.stream()
            .flatMap(format -> format.advice(input).stream())
            .findFirst()
            .map(sentence -> ". " + sentence)
            .orElse("");
    String first =
        input.headLines().stream()
            .filter(line -> !line.isBlank())
            .min(Comparator.comparing(line -> !ForeignFiles.isText(line)))
            .orElse(null);
    return first == null
        ? "is empty; check that the recording was saved"
        : "is in no known trace format; it begins "
            + Text.quote(ForeignFiles.withoutBinary(Text.withoutColours(first)))
            + ". afh reads pcap, pcapng, btsnoop, TI's .psd, the logs of afh's Zephyr module and of the eAFH firmware, and CSV with the header time_s,event,channel,tx,acked; describe any other text log with --layout"
            + advice;
  }
}
