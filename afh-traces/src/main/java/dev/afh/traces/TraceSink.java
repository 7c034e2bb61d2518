package dev.afh.traces;

import com.google.common.math.LongMath;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.DropCause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Collects what a {@link TraceFormat} reads, connection by connection. */
public final class TraceSink {
  private static final int MAX_CONNECTIONS = 4096;
  private static final int MAX_LISTED = 10;

  /** Of several connections, one with fewer events that show a packet is left out. */
  private static final int MIN_SAMPLES_AMONG_ALL = 20;

  /** An event takes 28 bytes with its replay, and the collector needs room of its own. */
  private static final int HEAP_BYTES_PER_EVENT = 44;

  /** A change of map takes 16 bytes, with room in the same proportion. */
  private static final int HEAP_BYTES_PER_MAP = 25;

  private static final long MAX_EVENTS = 1 << 30;

  private final long heapBytes;
  private final Place place;
  private final Warnings warnings;
  private final Map<String, Connection> connections = new LinkedHashMap<>();
  private final Map<String, Cases> casesByHeading = new LinkedHashMap<>();
  private final List<Fact> fileFacts = new ArrayList<>();
  private final Map<String, ConnectionNotes> descriptions = new HashMap<>();
  private long skipped;
  private long events;
  private long maps;
  private Optional<String> otherContents = Optional.empty();

  /** A fault that may happen on many lines. */
  private record Cases(long count, String first) {}

  private record Start(Connection connection, Duration time) {}

  private record Connection(
      String name,
      TimelineBuilder timeline,
      Outcomes outcomes,
      MapHistory maps,
      MapHistory otherMaps,
      List<LinkDrop> drops) {
    Connection(String name) {
      this(
          name,
          new TimelineBuilder(),
          new Outcomes(),
          new MapHistory(),
          new MapHistory(),
          new ArrayList<>());
    }

    Connection withOnly(MapHistory kept) {
      return new Connection(name, timeline, outcomes, kept, new MapHistory(), drops);
    }

    String label() {
      return Text.quote(name) + " (" + Text.count(outcomes.size(), "event") + ")";
    }

    boolean hasSamples() {
      return hasSamples(1);
    }

    boolean hasSamples(int least) {
      return IntStream.range(0, outcomes.size())
              .filter(row -> outcomes.transmitted(row) > 0)
              .limit(least)
              .count()
          == least;
    }
  }

  TraceSink(Place place, Warnings warnings) {
    this(place, warnings, Runtime.getRuntime().maxMemory());
  }

  TraceSink(Place place, Warnings warnings, long heapBytes) {
    this.heapBytes = heapBytes;
    this.place = place;
    this.warnings = warnings;
  }

  public void add(RecordedEvent event) {
    Connection connection = connections.computeIfAbsent(event.connection(), Connection::new);
    if (connections.size() > MAX_CONNECTIONS) {
      throw place.error(
          "holds over "
              + Text.count(MAX_CONNECTIONS, "connection")
              + "; check what it gives as the connection, or split the file");
    }
    maps -= connection.maps.size();
    connection.maps.add(connection.outcomes.size(), event.map());
    maps += connection.maps.size();
    if (++events > MAX_EVENTS
        || events * HEAP_BYTES_PER_EVENT + maps * HEAP_BYTES_PER_MAP > heapBytes) {
      throw place.error(
          "holds over "
              + Text.count(events - 1, "event")
              + ", which is all that this heap has room for; allow more, as with AFH_JAVA_OPTS=-Xmx8g, or split the file");
    }
    connection.timeline.add(event);
    connection.outcomes.add(event);
  }

  /** Adds an event whose map has another reading, until {@link #settleMaps} picks one for all. */
  public void add(RecordedEvent event, Optional<ChannelMap> otherMap) {
    Connection connection = connections.computeIfAbsent(event.connection(), Connection::new);
    maps -= connection.otherMaps.size();
    connection.otherMaps.add(connection.outcomes.size(), otherMap);
    maps += connection.otherMaps.size();
    add(event);
  }

  public void settleMaps(boolean takesOtherMaps) {
    connections.replaceAll(
        (name, each) -> each.withOnly(takesOtherMaps ? each.otherMaps : each.maps));
    maps = connections.values().stream().mapToLong(each -> each.maps.size()).sum();
  }

  /** Says of the events so far that a first try which is not given is unknown. */
  public void hideFirstTries() {
    connections.values().forEach(connection -> connection.outcomes.hideFirstTries());
  }

  /** Notes that a connection dropped, so long after the last event that was added for it. */
  public void addDrop(String connection, Duration delay, DropCause cause) {
    Connection dropped = connections.get(connection);
    if (dropped != null) {
      int row = dropped.outcomes.size() - 1;
      List<LinkDrop> drops = dropped.drops;
      if (drops.isEmpty() || drops.get(drops.size() - 1).row() < row) {
        drops.add(new LinkDrop(row, delay, cause));
      }
    }
  }

  /** Takes back a connection whose events turn out to say nothing. */
  public void discard(String connection) {
    connections.remove(connection);
  }

  /** Counts a line that gave no event, under a heading such as "lines without the layout". */
  public void skip(String heading, Place at, Supplier<String> detail) {
    skip(heading, 1, at, detail);
  }

  /** Counts several such lines, of which the first is at this place. */
  public void skip(String heading, long lines, Place at, Supplier<String> detail) {
    skipped += lines;
    note(heading + ", skipped", lines, at, detail);
  }

  /**
   * Counts a fault that the file can be read in spite of. One warning gives the count under each
   * heading, and the first case.
   */
  public void note(String heading, Place at, Supplier<String> detail) {
    note(heading, 1, at, detail);
  }

  public void note(String heading, long count, Place at, Supplier<String> detail) {
    Cases before = casesByHeading.get(heading);
    if (before == null) {
      before = new Cases(0, (at.line() > 0 ? "line " + at.line() + ": " : "") + detail.get());
    }
    casesByHeading.put(heading, new Cases(before.count + count, before.first));
  }

  /** Adds a fact about the file, whichever connection is taken. */
  public void addFact(Fact fact) {
    fileFacts.add(fact);
  }

  public void warn(String message) {
    warnings.warn(place + ": " + message);
  }

  public void describe(String connection, ConnectionNotes notes) {
    descriptions.put(connection, notes);
  }

  /** Says what the file holds instead, should it turn out to hold no usable event. */
  public void ifEmptyHolds(String contents) {
    otherContents = Optional.of(contents);
  }

  List<Trace> finish(String format, TraceOptions options, boolean mayTakeSeveral, String sha256) {
    casesByHeading.forEach(
        (heading, cases) ->
            warn(Text.format("%s: %,d; first, %s", heading, cases.count, cases.first)));
    List<Connection> longestFirst =
        connections.values().stream()
            .filter(Connection::hasSamples)
            .sorted(Comparator.comparingInt(connection -> -connection.outcomes.size()))
            .toList();
    refuseEmpty(longestFirst);
    Map<String, Integer> sizes = new LinkedHashMap<>();
    longestFirst.forEach(connection -> sizes.put(connection.name, connection.outcomes.size()));
    List<Start> taken =
        mayTakeSeveral && options.takesAll(sizes.keySet())
            ? all(longestFirst)
            : List.of(new Start(choose(longestFirst, options, mayTakeSeveral), Duration.ZERO));
    List<Trace> traces = new ArrayList<>();
    for (Start start : taken) {
      Connection chosen = start.connection;
      Warnings own =
          taken.size() == 1
              ? this::warn
              : message -> warn("connection " + Text.quote(chosen.name) + ": " + message);
      ConnectionNotes notes = descriptions.getOrDefault(chosen.name, ConnectionNotes.NONE);
      notes.caveats().forEach(own::warn);
      Timeline timeline = chosen.timeline.build(options.assumedInterval(), place, own);
      traces.add(
          new Trace(
              format,
              chosen.name,
              sizes,
              start.time,
              new Recording(timeline, chosen.outcomes, chosen.maps, List.copyOf(chosen.drops)),
              notes.withFacts(facts(chosen, notes)),
              skipped,
              sha256));
    }
    return traces;
  }

  private List<Fact> facts(Connection chosen, ConnectionNotes notes) {
    long wraps = chosen.timeline.counterWraps();
    List<Fact> facts = new ArrayList<>(notes.facts());
    if (wraps > 0) {
      String text = wraps + ": the 16-bit event counter passes 65,535, and is counted on";
      facts.add(new Fact("counter_wraps", wraps, text));
    }
    facts.addAll(fileFacts);
    return facts;
  }

  /**
   * Those that are long enough, by their starts and then as the file has them. Without times, all
   * start together.
   */
  private List<Start> all(List<Connection> longestFirst) {
    List<Connection> kept =
        connections.values().stream()
            .filter(each -> each.hasSamples(MIN_SAMPLES_AMONG_ALL))
            .toList();
    String tooShort =
        listing(
            longestFirst.stream().filter(each -> !each.hasSamples(MIN_SAMPLES_AMONG_ALL)).toList());
    if (kept.isEmpty()) {
      throw place.error(
          Text.format(
              "has no connection with packets in %d events or more, which is the least to fit; record for longer",
              MIN_SAMPLES_AMONG_ALL));
    } else if (!tooShort.isEmpty()) {
      warn(
          Text.format(
              "connections with packets in under %d events are too short to fit, and are left out: %s",
              MIN_SAMPLES_AMONG_ALL, tooShort));
    }
    long origin =
        kept.stream().flatMapToLong(each -> each.timeline.firstMicros().stream()).min().orElse(0);
    List<Start> starts = new ArrayList<>();
    for (Connection each : kept) {
      long micros = LongMath.saturatedSubtract(each.timeline.firstMicros().orElse(origin), origin);
      if (micros > Durations.micros(TimelineBuilder.MAX_LENGTH)) {
        throw place.error(
            Text.format(
                "its connection %s starts over %d days after the first; give all their times on one clock, or choose one with --connection",
                Text.quote(each.name), TimelineBuilder.MAX_LENGTH.toDays()));
      }
      starts.add(new Start(each, Durations.ofMicros(micros)));
    }
    starts.sort(Comparator.comparing(Start::time));
    return starts;
  }

  private static String listing(List<Connection> some) {
    return Text.firstOf(some.stream().map(Connection::label).toList(), MAX_LISTED);
  }

  private void refuseEmpty(List<Connection> longestFirst) {
    if (longestFirst.isEmpty()) {
      throw place.error(
          otherContents
              .map(contents -> "has no usable connection event; it holds " + contents)
              .orElse(
                  events == 0
                      ? "holds no connection event; check that the recording ran while the link was up"
                      : "none of its "
                          + Text.count(events, "event")
                          + " shows a transmitted packet, so it tells nothing about loss"));
    }
  }

  private Connection choose(
      List<Connection> longestFirst, TraceOptions options, boolean mayTakeSeveral) {
    String listing = listing(longestFirst);
    Optional<String> wanted = options.connection();
    if (options.takesAll(longestFirst.stream().map(Connection::name).collect(Collectors.toSet()))) {
      if (longestFirst.size() > 1) {
        throw place.error(
            "this command takes one connection, and only a replay takes all; choose from: "
                + listing);
      }
    } else if (wanted.isPresent()) {
      return longestFirst.stream()
          .filter(
              connection ->
                  connection.name.equalsIgnoreCase(wanted.get())
                      || connection.name.equalsIgnoreCase("0x" + wanted.get()))
          .findFirst()
          .orElseThrow(
              () ->
                  place.error(
                      "has no connection "
                          + Text.quote(wanted.get())
                          + (connections.keySet().equals(Set.of(""))
                              ? ", as it names none; leave the choice out"
                              : "; choose from: " + listing)));
    }
    if (longestFirst.size() > 1) {
      warn(
          Text.format(
              "holds %d connections: %s; taking the longest; --connection chooses another%s",
              longestFirst.size(), listing, mayTakeSeveral ? ", or all" : ""));
    }
    return longestFirst.get(0);
  }
}
