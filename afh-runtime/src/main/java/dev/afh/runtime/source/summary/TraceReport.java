package dev.afh.runtime.source.summary;

import static dev.afh.traces.TraceSummary.MIN_CHANNEL_PACKETS;
import static dev.afh.traces.TraceSummary.MIN_PACKETS;
import static java.util.stream.Collectors.joining;

import dev.afh.api.Durations;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.io.TextTable;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.result.RecordingResult;
import dev.afh.runtime.result.RecordingResult.Channel;
import dev.afh.runtime.result.RecordingResult.Row;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.traces.DropSummary;
import dev.afh.traces.Fact;
import dev.afh.traces.Timeline;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceSummary;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** What {@code trace info} prints. */
public final class TraceReport {
  private static final int MAX_LISTED_DROPS = 10;

  private final Trace trace;
  private final Timeline timeline;
  private final TraceSummary summary;
  private final List<Fact> facts;
  private final ChannelTable channels;
  private final Replay replay;
  private final FitReport fit;
  private final List<Row> rows = new ArrayList<>();

  /** The link's floor and mask bound the fixed map that it suggests. */
  public TraceReport(Trace trace, LinkSettings link) {
    this(trace, new Replay(trace.recording()), link);
  }

  /** For a trace whose replay has been fitted already. */
  public TraceReport(Trace trace, Replay replay, LinkSettings link) {
    this.trace = trace;
    timeline = trace.recording().timeline();
    summary = TraceSummary.of(trace.recording());
    facts = trace.facts().stream().filter(fact -> !ChannelTable.isColumn(fact)).toList();
    channels = new ChannelTable(summary, trace.facts());
    this.replay = replay;
    fit = new FitReport(trace, replay, link);
    addCounts();
    addPdr();
    addDrops();
    addContents();
    fit.addRows(this::add);
    if (trace.eventsByConnection().size() > 1) {
      trace
          .eventsByConnection()
          .forEach((name, events) -> add("connection", name + ": " + Text.count(events, "event")));
    }
  }

  public void writeJson(Writer out) throws IOException {
    Json json =
        new Json()
            .put("format_version", 1)
            .put("format", trace.format())
            .put("connection", trace.connection().isEmpty() ? null : trace.connection());
    putTally(json, summary.total(), MIN_PACKETS);
    facts.forEach(fact -> json.put(fact.key(), fact.value()));
    json.put("first_try_pdr", summary.firstTries().pdr(MIN_PACKETS))
        .put("link_drops", summary.drops().size())
        .put("drops", summary.drops().stream().map(TraceReport::json).toList())
        .put("mean_channel_pdr", summary.meanChannelPdr())
        .put("channels_seen", summary.channelsSeen())
        .put("interval_ms", Durations.micros(timeline.interval()) / 1e3)
        .put("duration_s", Durations.micros(timeline.length()) / 1e6)
        .put("missing_events", summary.missingEvents())
        .put("holes", summary.holes())
        .put("longest_hole_events", summary.longestHoleEvents())
        .put("map_updates", trace.recording().maps().updates());
    fit.addTo(json);
    List<Json> connections =
        trace.eventsByConnection().entrySet().stream()
            .filter(each -> !each.getKey().isEmpty())
            .map(each -> new Json().put("connection", each.getKey()).put("events", each.getValue()))
            .toList();
    json.put("connections", connections)
        .put("skipped_lines", trace.skippedLines())
        .put("measurements", measurements())
        .put("sha256", trace.sha256())
        .put("channels", channels.json())
        .writeTo(out);
  }

  public void writeText(Writer out) throws IOException {
    TextTable table = new TextTable("ll");
    rows.forEach(row -> table.row(row.label(), row.text()));
    table.line("");
    table.writeTo(out);
    channels.writeText(out);
    out.write("\n" + String.join("\n", fit.conclusion()) + "\n");
  }

  /** What its page shows, under a name. */
  public RecordingResult result(String name) {
    Diagnosis diagnosis = new Diagnosis(summary, trace.notes().missesLosses());
    return new RecordingResult(
        name,
        trace.sha256(),
        diagnosis.headline(),
        Stream.of(
                (diagnosis.ofChannels() + " " + fit.ofWifi()).strip(),
                diagnosis.ofDrops(),
                String.join(" ", fit.conclusion()),
                fit.ofReplay())
            .filter(paragraph -> !paragraph.isEmpty())
            .toList(),
        rows,
        summary.channels().stream()
            .map(tally -> new Channel(tally.transmitted(), tally.pdr(MIN_CHANNEL_PACKETS)))
            .toList(),
        fit.fixedMap(),
        fit.wifi(),
        RecordingPicture.of(trace.recording(), replay, summary));
  }

  private void addCounts() {
    TraceSummary.Tally total = summary.total();
    String connection = trace.connection().isEmpty() ? "" : ", connection " + trace.connection();
    add("format", trace.format() + connection);
    add(
        "events",
        Text.format(
            "%,d on %s, every %s, over %s",
            total.events(),
            Text.count(summary.channelsSeen(), "channel"),
            Durations.format(timeline.interval()),
            Durations.format(timeline.length())));
    add(
        "packets",
        Text.format("%,d sent, %,d acknowledged", total.transmitted(), total.acknowledged()));
  }

  private void addPdr() {
    OptionalDouble pdr = summary.total().pdr(MIN_PACKETS);
    if (pdr.isEmpty()) {
      add("PDR", "unknown: it takes " + MIN_PACKETS + " packets; record for longer");
      return;
    }
    String text = Text.format("%.2f%% as recorded", 100 * pdr.getAsDouble());
    OptionalDouble connected = summary.beforeSilence().pdr(MIN_PACKETS);
    if (connected.isPresent()
        && summary.beforeSilence().transmitted() < summary.total().transmitted()) {
      text +=
          Text.format("; %.2f%% without the silence before a drop", 100 * connected.getAsDouble());
    }
    OptionalDouble mean = summary.meanChannelPdr();
    if (mean.isPresent()) {
      text += Text.format("; %.1f%% as the mean over channels", 100 * mean.getAsDouble());
    }
    add("PDR", text);
    OptionalDouble first = summary.firstTries().pdr(MIN_PACKETS);
    if (first.isPresent()) {
      add(
          "first-try PDR",
          Text.format(
              "%.2f%% of the events' first packets were acknowledged%s",
              100 * first.getAsDouble(),
              estimatesFirstTries() ? ", as estimated from the counts" : ""));
    }
  }

  /** Counts do not say which of an event's several packets were lost. */
  private boolean estimatesFirstTries() {
    return !trace.recording().outcomes().hasOrder()
        && summary.total().transmitted() > summary.firstTries().transmitted();
  }

  private void addDrops() {
    List<DropSummary> drops = summary.drops();
    add("link drops", drops.isEmpty() ? "none seen" : Text.format("%,d", drops.size()));
    drops.stream().limit(MAX_LISTED_DROPS).forEach(drop -> add("", text(drop)));
    if (drops.size() > MAX_LISTED_DROPS) {
      add("", "--format json lists them all");
    }
  }

  /** What the file holds besides its counts, and what it lacks. */
  private void addContents() {
    add(
        "missing events",
        summary.holes() == 0
            ? "none"
            : Text.format(
                "%,d in %s, the longest of %,d",
                summary.missingEvents(),
                Text.count(summary.holes(), "hole"),
                summary.longestHoleEvents()));
    OptionalInt updates = trace.recording().maps().updates();
    add(
        "map updates",
        updates.isPresent() ? Text.format("%,d", updates.getAsInt()) : "unknown: it holds no maps");
    add(
        "measurements",
        Stream.concat(Stream.of("acknowledgements"), measurements().stream())
            .collect(joining(", ")));
    facts.forEach(fact -> add(label(fact), fact.text()));
    if (trace.skippedLines() > 0) {
      add(
          "skipped",
          Text.format("%,d; the warnings in the terminal say why", trace.skippedLines()));
    }
  }

  private void add(String label, String text) {
    rows.add(new Row(label, text));
  }

  static void putTally(Json json, TraceSummary.Tally tally, int minPackets) {
    json.put("events", tally.events())
        .put("transmitted", tally.transmitted())
        .put("acknowledged", tally.acknowledged())
        .put("pdr", tally.pdr(minPackets));
  }

  private static Json json(DropSummary drop) {
    return new Json()
        .put("time_s", drop.micros() / 1e6)
        .put("silent_from_s", drop.silentFromMicros() / 1e6)
        .put("cause", SettingNames.of(drop.cause()));
  }

  static String text(DropSummary drop) {
    return Text.format(
        "at %.2f s (%s), with nothing acknowledged from %.2f s",
        drop.micros() / 1e6,
        SettingNames.of(drop.cause()).replace('_', ' '),
        drop.silentFromMicros() / 1e6);
  }

  private static String label(Fact fact) {
    return fact.key().replace('_', ' ').replace("crc", "CRC").replace("pdr", "PDR");
  }

  private List<String> measurements() {
    return trace.recording().outcomes().measurements().stream().map(SettingNames::of).toList();
  }
}
