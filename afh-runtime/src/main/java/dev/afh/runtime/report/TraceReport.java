package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.settings.SettingNames;
import dev.afh.runtime.trace.Timeline;
import dev.afh.runtime.trace.Trace;
import dev.afh.runtime.trace.TraceSummary;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code trace info} prints. */
public final class TraceReport {
  private static final int BAR_WIDTH = 40;

  private final Trace trace;
  private final Timeline timeline;
  private final TraceSummary summary;

  public TraceReport(Trace trace) {
    this.trace = trace;
    timeline = trace.recording().timeline();
    summary = TraceSummary.of(trace.recording());
  }

  public void writeJson(Writer out) throws IOException {
    Json json =
        new Json()
            .put("format_version", 1)
            .put("format", trace.format())
            .put("connection", trace.connection().isEmpty() ? null : trace.connection());
    tally(json, summary.total())
        .put("mean_channel_pdr", summary.meanChannelPdr())
        .put("channels_seen", summary.channelsSeen())
        .put("interval_ms", Durations.micros(timeline.interval()) / 1e3)
        .put("duration_s", Durations.micros(timeline.length()) / 1e6)
        .put("missing_events", summary.missingEvents())
        .put("holes", summary.holes())
        .put("longest_hole_events", summary.longestHoleEvents())
        .put("map_updates", trace.recording().maps().updates())
        .put("skipped_lines", trace.skippedLines())
        .put("measurements", measurements())
        .put("sha256", trace.sha256())
        .put(
            "channels",
            IntStream.range(0, ChannelMap.CHANNEL_COUNT)
                .mapToObj(
                    channel ->
                        tally(
                            new Json()
                                .put("channel", channel)
                                .put("frequency_mhz", ChannelMap.frequencyMhz(channel)),
                            summary.channels().get(channel)))
                .toList())
        .writeTo(out);
  }

  public void writeText(Writer out) throws IOException {
    TraceSummary.Tally total = summary.total();
    OptionalInt updates = trace.recording().maps().updates();
    TextTable facts = new TextTable("ll");
    facts.row(
        "format",
        trace.format()
            + (trace.connection().isEmpty() ? "" : ", connection " + trace.connection()));
    facts.row(
        "events",
        Text.format(
            "%,d on %s, every %s, over %s",
            total.events(),
            Text.count(summary.channelsSeen(), "channel"),
            Durations.format(timeline.interval()),
            Durations.format(timeline.length())));
    facts.row(
        "packets",
        Text.format("%,d sent, %,d acknowledged", total.transmitted(), total.acknowledged()));
    facts.row(
        "PDR",
        Text.format(
            "%.2f%% as recorded; %.1f%% as the mean over channels",
            100 * total.pdr().orElseThrow(), 100 * summary.meanChannelPdr()));
    facts.row(
        "missing events",
        summary.holes() == 0
            ? "none"
            : Text.format(
                "%,d in %s, the longest of %,d",
                summary.missingEvents(),
                Text.count(summary.holes(), "hole"),
                summary.longestHoleEvents()));
    facts.row(
        "map updates",
        updates.isPresent() ? Text.format("%,d", updates.getAsInt()) : "unknown: it holds no maps");
    facts.row(
        "measurements",
        Stream.concat(Stream.of("acknowledgements"), measurements().stream())
            .collect(joining(", ")));
    facts.row("skipped lines", Text.format("%,d", trace.skippedLines()));
    facts.line("");
    facts.writeTo(out);

    TextTable chart = new TextTable("rrrrl");
    chart.row(
        "channel",
        "MHz",
        "packets",
        "PDR %",
        Strings.padEnd("loss, 0", BAR_WIDTH - 4, ' ') + "100%");
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      TraceSummary.Tally tally = summary.channels().get(channel);
      OptionalDouble pdr = tally.pdr();
      chart.row(
          Integer.toString(channel),
          Integer.toString(ChannelMap.frequencyMhz(channel)),
          Text.format("%,d", tally.transmitted()),
          pdr.isPresent() ? Text.format("%.1f", 100 * pdr.getAsDouble()) : "-",
          pdr.isPresent()
              ? "#".repeat((int) Math.round((1 - pdr.getAsDouble()) * BAR_WIDTH))
              : "no sample");
    }
    chart.writeTo(out);
  }

  private List<String> measurements() {
    return trace.recording().outcomes().measurements().stream().map(SettingNames::of).toList();
  }

  private static Json tally(Json json, TraceSummary.Tally tally) {
    return json.put("events", tally.events())
        .put("transmitted", tally.transmitted())
        .put("acknowledged", tally.acknowledged())
        .put("pdr", tally.pdr());
  }
}
