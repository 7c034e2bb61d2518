package dev.afh.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.runtime.source.scenario.Scenarios;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceOptions;
import dev.afh.traces.TraceReader;
import dev.afh.traces.capture.BtsnoopFormat;
import dev.afh.traces.capture.PcapFormat;
import dev.afh.traces.capture.PcapngFormat;
import dev.afh.traces.capture.SmartRfFormat;
import dev.afh.traces.text.EventCsvFormat;
import dev.afh.traces.text.LayoutFormat;
import dev.afh.traces.text.ZephyrConsoleFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Inputs made of text, read by the real readers. */
public final class Fixtures {
  public static final Warnings NO_WARNINGS =
      message -> {
        throw new AssertionError("unexpected warning: " + message);
      };

  private Fixtures() {}

  public static Mapping yaml(String text) {
    return Input.read(
        Place.named("test.yaml"),
        new ByteArrayInputStream(text.getBytes(UTF_8)),
        input -> Yaml.read(input, "the file", NO_WARNINGS));
  }

  public static LinkSettings link(String yaml) {
    return LinkKeys.read(yaml(yaml));
  }

  public static Scenario scenario(Path folder, String text) throws IOException {
    Files.writeString(folder.resolve("scenario"), text);
    return Scenarios.load("scenario", Place.of(folder.resolve("experiment")), NO_WARNINGS)
        .scenario();
  }

  /** Reads an event trace, or a log if there is a layout. */
  public static Trace trace(Path folder, byte[] content, String layout, Warnings warnings)
      throws IOException {
    Path file = Files.write(folder.resolve("trace"), content);
    TraceOptions options =
        new TraceOptions(
            Optional.ofNullable(layout)
                .map(template -> new LayoutFormat(template, Place.named("--layout"))),
            Optional.empty(),
            Duration.ofMillis(20));
    return new TraceReader(
            new LinkedHashSet<>(
                List.of(
                    new PcapngFormat(),
                    new PcapFormat(),
                    new BtsnoopFormat(),
                    new SmartRfFormat(),
                    new EventCsvFormat(),
                    new ZephyrConsoleFormat())),
            warnings)
        .read(file, options);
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
