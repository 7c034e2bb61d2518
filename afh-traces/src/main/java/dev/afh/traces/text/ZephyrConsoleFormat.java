package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import dev.afh.api.Require;
import dev.afh.io.Input;
import dev.afh.io.Lines;
import dev.afh.io.Numbers;
import dev.afh.io.Text;
import dev.afh.link.Reception;
import dev.afh.traces.ConnectionNotes;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.TraceSink;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The console of the eAFH authors' firmware: {@code e: 64400 c: 25 m: 0x1fffffffff p: 1}, inside
 * any line.
 */
public final class ZephyrConsoleFormat implements TraceFormat {
  private static final Pattern EVENT =
      Pattern.compile("\\be: (\\d{1,5}) c: (\\d{1,3}) m: 0x(\\p{XDigit}{10}) p: (\\d{1,3})\\b");

  private static final Pattern PART_OF_EVENT = Pattern.compile("\\be: \\d+ c:|\\bm: 0x");

  /**
   * Zephyr's own, in each of its formats. Terminals add theirs, which have only milliseconds, but
   * of when a line reached them.
   */
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          String.join(
              "|",
              // [00:21:30.020,062], and the same after a date.
              "(?<=\\[)(?:\\d{4}-\\d\\d-\\d\\d )?\\d{2,6}:\\d\\d:\\d\\d\\.\\d{3},\\d{3}(?=])",
              // ISO 8601, and syslog's.
              "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d[.,]\\d{6}Z",
              // As Linux has it: [ 1290.020062].
              "(?<=\\[ {0,4})\\d{1,10}\\.\\d{6}(?=])"));

  private static final String MISSES_LOSSES =
      "this firmware's p is 1 whenever an event's last answer is intact, also if that is a NAK, so the link may have lost far more than the log shows, "
          + "above all with long packets, and its first tries are unknown; for the true loss, log each packet's acknowledgement";

  @Override
  public String name() {
    return "zephyr-console";
  }

  @Override
  public boolean recognises(Input input) {
    return input.headLines().stream().anyMatch(line -> EVENT.matcher(line).find());
  }

  @Override
  public void read(Input input, TraceSink sink) throws IOException {
    // The firmware can also print its lines bare. What most lines have, all must have.
    List<String> first = input.headLines().stream().filter(EVENT.asPredicate()).toList();
    boolean hasTimes = 2 * first.stream().filter(TIMESTAMP.asPredicate()).count() >= first.size();
    sink.describe(
        "",
        new ConnectionNotes(
            List.of(), List.of(MISSES_LOSSES), true, OptionalInt.empty(), Optional.empty()));
    Lines lines = new Lines(input);
    OtherLines others = new OtherLines("lines without an event", sink);
    for (String raw = lines.next(); raw != null; raw = lines.next()) {
      String line = Text.withoutColours(raw);
      Matcher event = EVENT.matcher(line);
      if (event.find()) {
        try {
          sink.add(
              event(
                  event,
                  hasTimes ? OptionalLong.of(micros(line, event.start())) : OptionalLong.empty()));
          if (event.find()) {
            sink.skip("damaged lines", lines.place(), () -> "two events ran together");
          }
        } catch (IllegalArgumentException e) {
          sink.skip("damaged lines", lines.place(), () -> String.valueOf(e.getMessage()));
        }
      } else if (lines.isUnfinished() && !OtherLines.isBlank(line)) {
        sink.skip("lines cut off by the end of the file", lines.place(), () -> Text.quote(line));
      } else if (PART_OF_EVENT.matcher(line).find()) {
        sink.skip("damaged lines", lines.place(), () -> Text.quote(line));
      } else {
        others.add(line, lines.place());
      }
    }
    others.finish();
    sink.hideFirstTries();
  }

  private static RecordedEvent event(Matcher fields, OptionalLong timeMicros) {
    ChannelMap map = ChannelMap.parse(fields.group(3));
    Require.between(
        "the channels of the map", map.size(), ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
    long counter = Numbers.whole("e", fields.group(1), 0, 65_535);
    return new RecordedEvent(
        "",
        timeMicros,
        OptionalLong.of(counter),
        Optional.empty(),
        Integer.parseInt(fields.group(2)),
        1,
        (int) Numbers.whole("p", fields.group(4), 0, 1),
        Optional.of(map),
        Reception.UNKNOWN,
        Optional.empty());
  }

  /** Of two lines that ran together, the stamp nearest before the event is its own. */
  private static long micros(String line, int eventStart) {
    String text =
        TIMESTAMP
            .matcher(line)
            .region(0, eventStart)
            .results()
            .reduce((earlier, later) -> later)
            .orElseThrow(() -> new IllegalArgumentException("its timestamp is missing"))
            .group();
    return text.contains(":") ? ClockTime.micros(text) : Long.parseLong(text.replace(".", ""));
  }
}
