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
import dev.afh.traces.TraceFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Inputs made of text, read by the real readers. */
public final class Fixtures {
  public static final Warnings NO_WARNINGS = TraceFiles.NO_WARNINGS;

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
}
