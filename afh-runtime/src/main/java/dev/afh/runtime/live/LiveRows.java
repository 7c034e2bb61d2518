package dev.afh.runtime.live;

import dev.afh.link.LinkEvent;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.text.EventCsv;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Spells a live run's reports and drops as the rows of an event trace. */
final class LiveRows {
  private final EventCsv csv =
      new EventCsv(LiveSettings.REPORTED, Set.of(EventCsv.Extra.CONNECTION, EventCsv.Extra.DROP));
  private final Map<String, RecordedEvent> lastByPeer = new HashMap<>();

  String header() {
    return csv.header();
  }

  /** The row of the next event; empty text if it has none. */
  String row(LinkEvent event) {
    if (event instanceof LinkEvent.Report report) {
      RecordedEvent recorded =
          RecordedEvent.of(report.peer(), report.counter(), report.interval(), report.event());
      lastByPeer.put(report.peer(), recorded);
      return csv.row(recorded);
    } else if (event instanceof LinkEvent.Disconnected end) {
      RecordedEvent last = lastByPeer.remove(end.peer());
      if (last != null) {
        // The board reports every event until it gives up, so the drop follows the last at once.
        return end.drop().map(cause -> csv.dropRow(last, Duration.ZERO, cause)).orElse("");
      }
    }
    return "";
  }
}
