package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.link.SimulatedLink;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.source.replay.LaterReplay;
import dev.afh.runtime.source.replay.RecordedLink;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * All the connections of a recording, each as a peripheral in its own fitted air, for the time that
 * it was there.
 */
final class ConnectionsSource implements SeveralSource {
  private static final int MAX_LISTED = 10;

  private final List<Connection> connections = new ArrayList<>();

  /** Also of those that are left out, as an experiment may still name them. */
  private final Set<String> names = new LinkedHashSet<>();

  private final Duration length;
  private final Map<Metric, Double> recorded;

  private record Connection(
      String name,
      Peripherals.Entry entry,
      RecordingSource source,
      Duration start,
      LaterReplay environment) {}

  /**
   * {@code peripherals} may add to connections by their names, and {@code duration} may shorten the
   * whole.
   */
  ConnectionsSource(
      String name,
      Path file,
      Optional<String> layout,
      List<Trace> traces,
      Peripherals peripherals,
      Optional<Node> duration,
      Warnings warnings) {
    Set<String> inFile = traces.get(0).eventsByConnection().keySet();
    inFile.forEach(connection -> names.add(nameOf(connection, inFile)));
    Map<String, Peripherals.Entry> entries = entries(peripherals, file);
    names.addAll(peripherals.names());
    length = length(file, traces, duration, warnings);
    List<Trace> present = present(file, traces, warnings);
    Set<Measurement> common = EnumSet.allOf(Measurement.class);
    present.forEach(trace -> common.retainAll(trace.recording().outcomes().measurements()));
    ChannelMap sampled = Replay.sampled(Lists.transform(traces, Trace::recording));
    for (Trace trace : present) {
      String own = nameOf(trace.connection(), inFile);
      Peripherals.Entry entry =
          entries.getOrDefault(
              own,
              new Peripherals.Entry(
                  own,
                  List.of(own),
                  Mapping.empty("link", Place.of(file)),
                  Optional.empty(),
                  List.of()));
      RecordingSource source =
          new RecordingSource(
              name, file, layout, trace, new Replay(trace.recording(), sampled), lengthOf(trace));
      connections.add(
          new Connection(
              own,
              entry,
              source,
              trace.start(),
              new LaterReplay(
                  source.environment(),
                  Durations.micros(trace.start()),
                  Durations.micros(lengthOf(trace)),
                  common,
                  connections.size())));
    }
    recorded =
        RecordedLink.together(
            present.stream()
                .map(trace -> RecordedLink.score(trace.recording(), lengthOf(trace)))
                .toList());
  }

  @Override
  public Case on(Mapping linkKeys, Warnings warnings) {
    Case placed = SeveralSource.super.on(linkKeys, warnings);
    return new Case(placed.info().withRecorded(recorded), placed.environment(), placed.heard());
  }

  @Override
  public List<SeveralLinks.Member> members(Mapping linkKeys, Warnings warnings) {
    Peripherals.checkNamed(linkKeys, List.copyOf(names));
    List<SeveralLinks.Member> members = new ArrayList<>();
    Map<String, List<String>> warned = new LinkedHashMap<>();
    for (Connection connection : connections) {
      Mapping keys =
          Peripherals.keysOf(connection.entry, connection.name, linkKeys.without("interval"));
      SourceInfo alone =
          connection
              .source
              .onInterval(
                  keys,
                  message ->
                      warned
                          .computeIfAbsent(message, unused -> new ArrayList<>())
                          .add(Text.quote(connection.name)))
              .info();
      // A file's times are seldom exact enough to show anchor points, so the links are placed anew,
      // from a multiple of their interval.
      Duration interval = alone.link().interval();
      Duration start = interval.multipliedBy(connection.start.dividedBy(interval));
      members.add(
          new SeveralLinks.Member(
              new PeripheralInfo(
                  connection.name,
                  alone.link(),
                  connection.entry.written(),
                  start,
                  alone.duration()),
              connection.entry.onTopOf(connection.environment)));
    }
    warned.forEach(
        (message, of) -> warnings.warn(message + " (for " + Text.firstOf(of, MAX_LISTED) + ")"));
    return members;
  }

  /** The longest connection stands for all, but the fitness is the worst one's. */
  @Override
  public Case heading(Mapping linkKeys) {
    Connection longest =
        Collections.max(
            connections, Comparator.comparingLong(each -> each.environment.lengthMicros()));
    SourceInfo info =
        new SharedSource(longest.source, new Peripherals(List.of(longest.entry)))
            .heading(linkKeys.without("interval"))
            .info();
    SourceDetails.Replayed details = (SourceDetails.Replayed) info.details();
    return new Case(
        new SourceInfo(
            info.name(),
            info.kind(),
            info.link(),
            length,
            info.file(),
            new SourceDetails.Replayed(
                details.sha256(),
                details.layout(),
                Optional.of(TraceOptions.ALL),
                Optional.of(worstFit()),
                details.lossMeasuredWith()),
            Map.of()),
        longest.environment);
  }

  private ReplayFit worstFit() {
    Connection worst =
        Collections.max(connections, Comparator.comparing(each -> each.source.fit().rating()));
    ReplayFit fit = worst.source.fit();
    return fit.caveat().isEmpty() || connections.size() == 1
        ? fit
        : new ReplayFit(
            fit.method(),
            fit.rating(),
            "The connection least fit for replay is "
                + Text.quote(worst.name)
                + ". "
                + fit.caveat(),
            fit.isCaveatWarned());
  }

  /** By the name of each connection that one of them is about. */
  private Map<String, Peripherals.Entry> entries(Peripherals peripherals, Path file) {
    Map<String, Peripherals.Entry> entries = new HashMap<>();
    for (Peripherals.Entry entry : peripherals.entries()) {
      for (String member : entry.members()) {
        if (!names.contains(member)) {
          throw entry
              .link()
              .place()
              .error(
                  "beside 'connection: all', each peripheral must be a connection of "
                      + file
                      + ": "
                      + Text.unknown("connection", member, names));
        }
        entries.put(member, entry);
      }
    }
    return entries;
  }

  /** Those that have an event before the replay ends. */
  private List<Trace> present(Path file, List<Trace> traces, Warnings warnings) {
    Map<Boolean, List<Trace>> byPresence =
        traces.stream()
            .collect(
                Collectors.partitioningBy(
                    trace ->
                        lengthOf(trace).compareTo(trace.recording().timeline().interval()) >= 0));
    List<Trace> present = requireNonNull(byPresence.get(true));
    List<String> late =
        requireNonNull(byPresence.get(false)).stream()
            .map(trace -> Text.quote(trace.connection()))
            .toList();
    if (present.size() > Peripherals.MAX_COUNT) {
      throw Place.of(file)
          .error(
              Text.format(
                  "has %,d connections to replay, and a central can have %d at most; split the file, or choose one with --connection",
                  present.size(), Peripherals.MAX_COUNT));
    } else if (!late.isEmpty()) {
      warnings.warn(
          file
              + ": the duration ends before these connections have had an interval, so they are left out: "
              + Text.firstOf(late, MAX_LISTED));
    }
    return present;
  }

  private Duration lengthOf(Trace trace) {
    return Comparators.min(trace.recording().timeline().length(), length.minus(trace.start()));
  }

  private static Duration length(
      Path file, List<Trace> traces, Optional<Node> duration, Warnings warnings) {
    Duration whole =
        Collections.max(
            Lists.transform(
                traces, trace -> trace.start().plus(trace.recording().timeline().length())));
    return RecordingSource.shortened(
        file, whole, traces.get(0).recording().timeline().interval(), duration, warnings);
  }

  /** Events that name no connection get a name that no other has. */
  private static String nameOf(String connection, Set<String> inFile) {
    if (!connection.isEmpty()) {
      return connection;
    }
    String name = SimulatedLink.PEER;
    while (inFile.contains(name)) {
      name += "_";
    }
    return name;
  }
}
