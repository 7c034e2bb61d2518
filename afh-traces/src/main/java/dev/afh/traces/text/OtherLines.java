package dev.afh.traces.text;

import com.google.common.base.Ascii;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.traces.Fact;
import dev.afh.traces.TraceSink;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Sorts the lines of a log that are no events. A kind of line that recurs is another record of the
 * firmware's, and no fault. The rest may be damaged events, and count as skipped.
 */
final class OtherLines {
  private static final int MIN_LINES_OF_A_RECORD = 10;
  private static final int MAX_KINDS = 1000;
  private static final int MAX_KIND_LENGTH = 200;

  /** SEGGER's RTT viewer puts its terminal's number before each line. */
  private static final Pattern BLANK = Pattern.compile("(?:\\d\\d>)?[\\s\\h\\x00]*+");

  /** Zephyr's notice that its log lost lines. */
  private static final String DROPPED = " messages dropped ---";

  private final String heading;
  private final TraceSink sink;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  private static final class Kind {
    private final Place firstPlace;
    private final String firstLine;
    private long lines;

    Kind(Place place, String line) {
      firstPlace = place;
      firstLine = Text.quote(line);
    }
  }

  /** Skipped lines are counted under the heading. */
  OtherLines(String heading, TraceSink sink) {
    this.heading = heading;
    this.sink = sink;
  }

  static boolean isBlank(String line) {
    return line.isBlank() || BLANK.matcher(line).matches();
  }

  void add(String line, Place place) {
    if (line.contains(DROPPED)) {
      sink.skip("notices of dropped messages", place, () -> Text.quote(line));
    } else if (!isBlank(line)) {
      String kind = LogLine.of(Ascii.truncate(line, MAX_KIND_LENGTH, "")).kind();
      if (kinds.size() < MAX_KINDS || kinds.containsKey(kind)) {
        kinds.computeIfAbsent(kind, unused -> new Kind(place, line)).lines++;
      } else {
        sink.skip(heading, place, () -> Text.quote(line));
      }
    }
  }

  void finish() {
    List<Kind> records =
        kinds.values().stream().filter(kind -> kind.lines >= MIN_LINES_OF_A_RECORD).toList();
    kinds.values().stream()
        .filter(kind -> kind.lines < MIN_LINES_OF_A_RECORD)
        .forEach(kind -> sink.skip(heading, kind.lines, kind.firstPlace, () -> kind.firstLine));
    long lines = records.stream().mapToLong(kind -> kind.lines).sum();
    if (!records.isEmpty()) {
      String example =
          Collections.max(records, Comparator.comparingLong(kind -> kind.lines)).firstLine;
      String text = Text.format("%,d with other records than events, such as %s", lines, example);
      sink.addFact(new Fact("other_lines", lines, text));
    }
  }
}
