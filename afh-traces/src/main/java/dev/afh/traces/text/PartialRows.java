package dev.afh.traces.text;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.TraceSink;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the partial rows of a CSV until it is clear what they are. A reboot leaves half a row and a
 * banner, so they are skipped if a restart follows. Anywhere else they are an error.
 */
final class PartialRows {
  private static final int MAX_LINES = 1000;

  private final TraceSink sink;
  private final List<Line> held = new ArrayList<>();
  private @Nullable RecordedEvent last;

  private record Line(Place place, String quoted, String problem) {}

  PartialRows(TraceSink sink) {
    this.sink = sink;
  }

  void hold(Place place, String text, String problem) {
    held.add(new Line(place, Text.quote(text), problem));
    if (held.size() > MAX_LINES) {
      failIfHeld();
    }
  }

  void onEvent(RecordedEvent event) {
    if (!held.isEmpty() && last != null && startsAnew(last, event)) {
      skipHeld();
    }
    failIfHeld();
    last = event;
  }

  /** A restart has shown, so what is held is skipped. */
  void skipHeld() {
    held.forEach(
        line -> sink.skip("partial rows and banners before a restart", line.place, line::quoted));
    held.clear();
  }

  /** No restart has shown, so the first line that is held, if any, is an error. */
  void failIfHeld() {
    if (!held.isEmpty()) {
      throw held.get(0).place.error(held.get(0).problem);
    }
  }

  private static boolean startsAnew(RecordedEvent before, RecordedEvent after) {
    long counterStep = after.counter().orElse(0) - before.counter().orElse(0);
    boolean isWrap = (short) counterStep > 0 && (short) counterStep < 256;
    return before.connection().equals(after.connection())
        && (after.timeMicros().orElse(0) < before.timeMicros().orElse(0)
            || (counterStep < 0 && !isWrap));
  }
}
