package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One link's events in any spelling: 200 at 30 ms, of which every fifth is lost. */
public final class Texts {
  static final int EVENTS = 200;
  static final TraceSummary.Tally TOTAL = new TraceSummary.Tally(EVENTS, EVENTS, 160);

  /** The eAFH firmware's console: three events around a wrap and a hole, and a line cut off. */
  public static final String CONSOLE_LOG =
      """
      *** Booting Zephyr OS ***
      [00:00:59.980,000] \u001B[0m<dbg> bt_afh.remap: e: 65535 c: 25 m: 0x1fffffffff p: 1\s
      \u001B[0m
      [00:01:00.000,031] \u001B[0m<dbg> bt_afh.remap: e: 0 c: 8 m: 0x1fffffffff p: 0\s
      \u001B[1;31m--- 2 messages dropped ---
      [00:01:00.060,000] \u001B[0m<dbg> bt_afh.remap: e: 3 c: 9 m: 0x1ffffffeff p: 1\s
      [00:01:00.080,000] \u001B[0m<dbg> bt_afh.remap: e: 4 c: 2""";

  public final List<String> warnings = new ArrayList<>();
  private final Path folder;

  public Texts(Path folder) {
    this.folder = folder;
  }

  public static String lines(IntFunction<String> line) {
    return IntStream.range(0, EVENTS).mapToObj(line).collect(joining("\n", "", "\n"));
  }

  /** A line for each event, with its values in place of the names in capitals. */
  static String lines(String template) {
    return lines(event -> line(template, event));
  }

  public static String line(String template, int event) {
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

  public Trace read(String text) throws IOException {
    return read(text, null);
  }

  Trace read(String text, String layout) throws IOException {
    return TraceFiles.read(folder, text.getBytes(UTF_8), layout, warnings::add);
  }
}
