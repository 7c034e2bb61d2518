package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.SettingNames;
import dev.afh.io.settings.Values;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.Fitness;
import dev.afh.runtime.source.replay.RecordedLink;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.scenario.Scenario;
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
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Resolves the {@code sources} of an experiment, reading their files. */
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

  public List<Source> read(List<Node> entries, LinkSettings link, Optional<Node> duration) {
    List<Mapping> sources = entries.stream().map(SourceReader::keysOf).toList();
    List<String> shortNames = sources.stream().map(keys -> name(keys, false)).toList();
    Map<String, Source> byName = new LinkedHashMap<>();
    for (Mapping keys : sources) {
      String name = name(keys, Collections.frequency(shortNames, name(keys, false)) > 1);
      if (byName.containsKey(name)) {
        throw keys.place()
            .error(
                "two sources are called "
                    + Text.quote(name)
                    + "; remove one, or give it another label");
      }
      byName.put(
          name,
          keys.has("scenario")
              ? scenario(name, keys, link, duration)
              : replay(name, keys, link, duration));
    }
    return List.copyOf(byName.values());
  }

  /**
   * Reads the trace that the keys {@code trace}, {@code layout} and {@code connection} describe.
   */
  public Trace trace(Mapping keys, LinkSettings link) {
    TraceOptions options =
        new TraceOptions(
            keys.find("layout").map(node -> new LayoutFormat(template(node), node.place())),
            keys.find("connection").map(Values::text),
            link.interval());
    return traces.read(file(keys), options);
  }

  private Source scenario(String name, Mapping keys, LinkSettings link, Optional<Node> duration) {
    Node node = keys.require("scenario");
    Scenarios.Loaded loaded = Scenarios.load(Values.text(node), node.place(), warnings);
    Duration length =
        duration.map(given -> length(given, link)).orElse(loaded.scenario().duration());
    if (length.compareTo(link.interval()) < 0) {
      throw node.place()
          .error("the scenario is shorter than one connection interval; give it a longer duration");
    }
    Source source =
        new Source(
            new SourceInfo(
                name,
                SourceInfo.Kind.SIMULATED,
                link,
                length,
                loaded.file(),
                Map.of("sha256", loaded.sha256()),
                Map.of(),
                List.of()),
            loaded.scenario());
    return PacketSource.ofScenario(source, loaded.scenario(), node.place());
  }

  private Source replay(String name, Mapping keys, LinkSettings link, Optional<Node> duration) {
    Trace trace = trace(keys, link);
    Place place = Place.of(file(keys));
    Timeline timeline = trace.recording().timeline();
    LinkSettings recordedLink = place.checked(() -> link.withInterval(timeline.interval()));
    if (!link.interval().equals(timeline.interval())
        && !link.interval().equals(LinkSettings.DEFAULTS.interval())) {
      warnings.warn(
          place
              + ": is replayed at its own interval, "
              + Durations.format(timeline.interval())
              + ", not at link.interval");
    }
    Duration length = duration.map(given -> length(given, recordedLink)).orElse(timeline.length());
    if (length.compareTo(timeline.length()) > 0) {
      warnings.warn(
          place
              + ": lasts "
              + Durations.format(timeline.length())
              + ", so its replay is shorter than the duration asked for");
      length = timeline.length();
    }
    Map<String, Object> options = new LinkedHashMap<>(Map.of("sha256", trace.sha256()));

    keys.find("layout").ifPresent(node -> options.put("layout", Values.text(node)));
    if (!trace.connection().isEmpty()) {
      options.put("connection", trace.connection());
    }
    Replay replay = new Replay(trace.recording());
    Fitness fitness = Fitness.of(trace, replay, length);
    options.put(SourceInfo.REPLAY_METHOD, Replay.METHOD);
    options.put(SourceInfo.REPLAY_FITNESS, SettingNames.of(fitness.rating()));
    if (!fitness.caveat().isEmpty()) {
      options.put(SourceInfo.REPLAY_CAVEAT, fitness.caveat());
    }
    Source source =
        new Source(
            new SourceInfo(
                name,
                SourceInfo.Kind.REPLAYED,
                recordedLink,
                length,
                Optional.of(file(keys)),
                options,
                RecordedLink.metrics(trace.recording(), length),
                List.of()),
            replay);
    return PacketSource.ofRecording(source, trace, place, warnings);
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

  private static Duration length(Node duration, LinkSettings link) {
    return Values.duration(duration, link.interval(), Scenario.MAX_DURATION);
  }
}
