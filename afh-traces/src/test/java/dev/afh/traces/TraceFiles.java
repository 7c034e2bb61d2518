package dev.afh.traces;

import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.traces.formats.TraceFormats;
import dev.afh.traces.text.LayoutFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Files made by a test, read by the real readers. */
public final class TraceFiles {
  public static final Warnings NO_WARNINGS =
      message -> {
        throw new AssertionError("unexpected warning: " + message);
      };

  private TraceFiles() {}

  /** Reads a file in any format, or a log if there is a layout. */
  public static Trace read(Path folder, byte[] content, String layout, Warnings warnings)
      throws IOException {
    Path file = write(folder.resolve("trace"), content);
    TraceOptions options =
        new TraceOptions(
            Optional.ofNullable(layout)
                .map(template -> new LayoutFormat(template, Place.named("--layout"))),
            Optional.empty(),
            Duration.ofMillis(20));
    return new TraceReader(TraceFormats.builtIn(), warnings).read(file, options);
  }

  /** Makes a new file, as some file systems wait for the disk when one is overwritten. */
  public static Path write(Path file, byte[] content) throws IOException {
    Files.deleteIfExists(file);
    return Files.write(file, content);
  }

  public static byte[] compress(String method, byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }
}
