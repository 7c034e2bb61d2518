package dev.afh.traces;

import dev.afh.api.Durations;
import dev.afh.link.DropCause;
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
}
