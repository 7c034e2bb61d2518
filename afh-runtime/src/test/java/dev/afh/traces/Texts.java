package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.Fixtures;
import dev.afh.runtime.source.summary.TraceSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One link's events in any spelling: 200 at 30 ms, of which every fifth is lost. */
final class Texts {
  static final int EVENTS = 200;
  static final TraceSummary.Tally TOTAL = new TraceSummary.Tally(EVENTS, EVENTS, 160);

  final List<String> warnings = new ArrayList<>();
  private final Path folder;

  Texts(Path folder) {
    this.folder = folder;
  }

  static String lines(IntFunction<String> line) {
    return IntStream.range(0, EVENTS).mapToObj(line).collect(joining("\n", "", "\n"));
  }

  /** A line for each event, with its values in place of the names in capitals. */
  static String lines(String template) {
    return lines(event -> line(template, event));
  }

  static String line(String template, int event) {
    int millis = 58_000 + 30 * event;
    boolean isLost = event % 5 == 2;
    return template
        .replace("CLOCK", "00:%02d:%02d".formatted(millis / 60_000, millis / 1000 % 60))
        .replace("FRACTION", "%03d".formatted(millis % 1000))
        .replace("SECONDS", "" + millis / 1000)
        .replace("MILLIS", "" + millis)
        .replace("EVENT", "" + (100 + event))
        .replace("CHANNEL", "" + channel(event))
        .replace("RSSI", "" + (-50 - event % 7))
        .replace("GOOD", isLost ? "0" : "1")
        .replace("LOST", isLost ? "1" : "0")
        .replace("YES", isLost ? "No" : "Yes")
        .replace("WORD", isLost ? "FAIL" : "OK");
  }

  static int channel(int event) {
    return 7 * event % 37;
  }

  static void assertIsTheLink(Trace trace) {
    assertThat(TraceSummary.of(trace.recording()).total()).isEqualTo(TOTAL);
    assertThat(trace.recording().timeline().interval()).hasMillis(30);
    assertThat(trace.recording().timeline().length()).hasMillis(30 * EVENTS);
    assertThat(IntStream.range(0, EVENTS))
        .allMatch(row -> trace.recording().outcomes().channel(row) == channel(row));
  }

  Trace read(String text) throws IOException {
    return read(text, null);
  }

  Trace read(String text, String layout) throws IOException {
    return Fixtures.trace(folder, text.getBytes(UTF_8), layout, warnings::add);
  }
}
