package dev.afh.traces;

import dev.afh.io.Input;
import java.io.IOException;
import java.util.Optional;

/** Reads one kind of file. */
public interface TraceFormat {
  /** The {@code format} that {@code trace info} reports. */
  String name();

  /** Whether the beginning of the input looks like this format. */
  boolean recognises(Input input);

  /** Passes each event on as it is read. */
  void read(Input input, TraceSink sink) throws IOException;

  /** For text that no format recognises, a sentence on how it might be read. */
  default Optional<String> advice(Input input) {
    return Optional.empty();
  }
}
