package dev.afh.runtime.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.link.LinkEvent;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.text.EventCsv;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Writes a live run's reports and drops as the rows of an event trace. */
final class LiveRows implements BackgroundFile.Content<LinkEvent> {
  private final EventCsv csv =
      new EventCsv(LiveSettings.REPORTED, Set.of(EventCsv.Extra.CONNECTION, EventCsv.Extra.DROP));
  private final Map<String, Row> lastByPeer = new HashMap<>();

  private record Row(RecordedEvent event, Path part) {}

  @Override
  public byte[] header() {
    return csv.header().getBytes(UTF_8);
  }

  @Override
  public void write(LinkEvent event, PartedFile file) throws IOException {
    if (event instanceof LinkEvent.Report report) {
      RecordedEvent recorded =
          RecordedEvent.of(report.peer(), report.counter(), report.interval(), report.event());
      file.write(csv.row(recorded).getBytes(UTF_8), () -> new byte[0]);
      lastByPeer.put(report.peer(), new Row(recorded, file.part()));
    } else if (event instanceof LinkEvent.Disconnected end) {
      Row last = lastByPeer.remove(end.peer());
      if (last != null && end.drop().isPresent()) {
        // The board reports every event until it gives up, so the drop follows the last at once.
        file.writeTo(
            last.part, csv.dropRow(last.event, Duration.ZERO, end.drop().get()).getBytes(UTF_8));
      }
    }
  }
}
