package dev.afh.runtime.source.summary;

import dev.afh.api.Durations;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.io.settings.SettingNames;
import dev.afh.link.DropCause;
import dev.afh.traces.LinkDrop;
import dev.afh.traces.Recording;
import dev.afh.traces.Timeline;
import java.util.ArrayList;
import java.util.List;

/**
 * A link drop, and the stretch without an acknowledgement that led to it.
 *
 * @param firstSilentRow where that stretch starts; after {@code lastRow} if it has no rows
 * @param micros when the link was given up, counted from the recording's first event
 */
public record DropSummary(
    int firstSilentRow, int lastRow, long silentFromMicros, long micros, DropCause cause) {

  static List<DropSummary> in(Recording recording) {
    Timeline timeline = recording.timeline();
    List<DropSummary> drops = new ArrayList<>();
    int earliest = 0;
    for (LinkDrop drop : recording.drops()) {
      int first = drop.row() + 1;
      while (first > earliest && recording.outcomes().acknowledged(first - 1) == 0) {
        first--;
      }
      long lastMicros = timeline.timeMicros(drop.row());
      long silentFrom =
          first > drop.row()
              ? lastMicros + Durations.micros(timeline.interval())
              : timeline.timeMicros(first);
      long micros = Math.max(silentFrom, lastMicros + Durations.micros(drop.delay()));
      drops.add(new DropSummary(first, drop.row(), silentFrom, micros, drop.cause()));
      earliest = drop.row() + 1;
    }
    return drops;
  }

  Json json() {
    return new Json()
        .put("time_s", micros / 1e6)
        .put("silent_from_s", silentFromMicros / 1e6)
        .put("cause", SettingNames.of(cause));
  }

  String text() {
    return Text.format(
        "at %.2f s (%s), with nothing acknowledged from %.2f s",
        micros / 1e6, SettingNames.of(cause).replace('_', ' '), silentFromMicros / 1e6);
  }
}
