package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.io.Input;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.scenario.Scenarios;
import dev.afh.traces.Timeline;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceOptions;
import dev.afh.traces.TraceReader;
import dev.afh.traces.text.LayoutFormat;
import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the {@code sources} of an experiment from their files. */
public final class SourceReader {
  private static final List<String> KEYS =
      List.of("scenario", "trace", "label", "layout", "connection");

  private final TraceReader traces;
  private final Warnings warnings;

  @Inject
  SourceReader(TraceReader traces, Warnings warnings) {
    this.traces = traces;
    this.warnings = warnings;
  }

  /** {@code link} gives its interval to a log that shows none. */
  List<Source> read(
      List<Node> entries, LinkSettings link, Peripherals peripherals, Optional<Node> duration) {
    List<Source> sources = new ArrayList<>();
    byName(entries)
        .forEach(
            (name, keys) -> {
              sources.add(
                  keys.has("scenario")
                      ? among(peripherals, scenario(name, keys, duration))
                      : recording(name, keys, link, peripherals, duration));
            });
    return sources;
  }

  /** The cases of scenarios, each given by its name or path, on one link. */
  public List<Case> scenarios(List<Node> names, LinkSettings link, Optional<Node> duration) {
    return byName(names).entrySet().stream()
        .map(entry -> scenario(entry.getKey(), entry.getValue(), duration).on(link))
        .toList();
  }

  /** Whether an entry of {@code sources} names a recording. */
  public static boolean isRecording(Node entry) {
    return entry instanceof Mapping keys && keys.has("trace");
  }

  /**
   * Reads the trace that the keys {@code trace}, {@code layout} and {@code connection} describe.
   */
  public Trace trace(Mapping keys, LinkSettings link) {
    return traces.read(file(keys), options(keys, link));
  }

  private static TraceOptions options(Mapping keys, LinkSettings link) {
    return new TraceOptions(
        keys.find("layout").map(node -> new LayoutFormat(template(node), node.place())),
        keys.find("connection").map(Values::text),
        link.interval());
  }

  private static Source among(Peripherals peripherals, LoneSource source) {
    return peripherals.entries().isEmpty() ? source : new SharedSource(source, peripherals);
  }

  private ScenarioSource scenario(String name, Mapping keys, Optional<Node> duration) {
    Node node = keys.require("scenario");
    return new ScenarioSource(
        name, Scenarios.load(Values.text(node), node.place(), warnings), node.place(), duration);
  }

  private Source recording(
      String name,
      Mapping keys,
      LinkSettings link,
      Peripherals peripherals,
      Optional<Node> duration) {
    Path file = file(keys);
    Optional<String> layout = keys.find("layout").map(Values::text);
    TraceOptions options = options(keys, link);
    List<Trace> taken = traces.readForReplay(file, options);
    if (options.takesAll(taken.get(0).eventsByConnection().keySet())) {
      if (taken.stream().anyMatch(trace -> overrules(trace, link))) {
        warnings.warn(
            file
                + ": each connection is replayed at its own interval, not at link.interval; --set NAME.interval=... changes one");
      }
      return new ConnectionsSource(name, file, layout, taken, peripherals, duration, warnings);
    }
    Trace trace = taken.get(0);
    Timeline timeline = trace.recording().timeline();
    if (peripherals.entries().isEmpty() && overrules(trace, link)) {
      warnings.warn(
          file
              + ": is replayed at its own interval, "
              + Durations.format(timeline.interval())
              + ", not at link.interval");
    }
    Duration length =
        RecordingSource.shortened(file, timeline.length(), timeline.interval(), duration, warnings);
    return among(
        peripherals,
        new RecordingSource(name, file, layout, trace, new Replay(trace.recording()), length));
  }

  /** Whether a recording has another interval than one that was asked for. */
  private static boolean overrules(Trace trace, LinkSettings link) {
    return !link.interval().equals(trace.recording().timeline().interval())
        && !link.interval().equals(LinkSettings.DEFAULTS.interval());
  }

  private static Map<String, Mapping> byName(List<Node> entries) {
    List<Mapping> sources = entries.stream().map(SourceReader::keysOf).toList();
    List<String> shortNames = sources.stream().map(keys -> name(keys, false)).toList();
    Map<String, Mapping> byName = new LinkedHashMap<>();
    for (Mapping keys : sources) {
      String name = name(keys, Collections.frequency(shortNames, name(keys, false)) > 1);
      if (byName.put(name, keys) != null) {
        throw keys.place()
            .error(
                "two sources are called "
                    + Text.quote(name)
                    + "; remove one, or give it another label");
      }
    }
    return byName;
  }

  private static Mapping keysOf(Node entry) {
    if (entry instanceof Node.Scalar) {
      return new Mapping(
          entry.name(),
          entry.place(),
          List.of(new Node.Scalar("scenario", entry.place(), Values.text(entry))));
    }
    Mapping keys = Mapping.of(entry).allowing(KEYS);
    if (keys.has("scenario") == keys.has("trace")) {
      throw keys.place()
          .error(
              "a source has either a 'scenario' or a 'trace'; start each source with its own '- '");
    }
    return keys.has("scenario") ? keys.allowing(List.of("scenario", "label")) : keys;
  }

  /** The label; else the file's name, with its folders where two files share one. */
  private static String name(Mapping keys, boolean withFolders) {
    String path = Values.text(keys.require(keys.has("scenario") ? "scenario" : "trace"));
    return keys.find("label")
        .map(Values::text)
        .orElse(withFolders ? path : path.replaceFirst("^.*[/\\\\](?=.)", ""));
  }

  private static String template(Node layout) {
    if (layout instanceof Mapping) {
      throw layout.place().error("YAML reads { } as a mapping; put the layout in quotes");
    }
    return Values.text(layout);
  }

  private static Path file(Mapping keys) {
    Node node = keys.require("trace");
    Path file = Values.path(node);
    if (!file.toString().equals(Input.STANDARD_STREAM) && Files.notExists(file)) {
      throw node.place().error("there is no file " + file + "; check the path");
    }
    return file;
  }
}
