package dev.afh.traces.text;

import dev.afh.io.Input;
import dev.afh.io.InputException;
import dev.afh.io.Lines;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.TraceSink;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Any text log with one event in a line, read with the user's template. */
public final class LayoutFormat implements TraceFormat {
  /** A serial log has the odd garbled line. More than this share means that the layout is wrong. */
  private static final double MAX_INVALID_SHARE = 0.05;

  private final Layout layout;
  private final String what;

  /** Compiles the template, which was written at {@code place}. */
  public LayoutFormat(String template, Place place) {
    this(place.checked(() -> new Layout(template)), "the layout");
  }

  /** Warnings call the layout {@code what}. */
  LayoutFormat(Layout layout, String what) {
    this.layout = layout;
    this.what = what;
  }

  @Override
  public String name() {
    return "layout";
  }

  @Override
  public boolean recognises(Input input) {
    return input.headLines().stream()
        .filter(line -> line.length() <= Lines.MAX_LENGTH)
        .anyMatch(line -> layout.match(Text.withoutColours(line)).isPresent());
  }

  @Override
  public void read(Input input, TraceSink sink) throws IOException {
    Lines lines = new Lines(input);
    EventParser parser = new EventParser(layout.fields(), lines::place, sink);
    OtherLines others = new OtherLines("lines without " + what, sink);
    long matched = 0;
    long invalid = 0;
    String firstInvalid = "";
    for (String raw = lines.next(); raw != null; raw = lines.next()) {
      String line = Text.withoutColours(raw);
      Optional<Function<Field, CharSequence>> fields = layout.match(line);
      if (fields.isPresent()) {
        matched++;
        try {
          parser.parse(fields.get());
          if (lines.isUnfinished() && Character.isDigit(raw.charAt(raw.length() - 1))) {
            sink.note(
                "lines that end the file in a number, which may be cut short",
                lines.place(),
                () -> Text.quote(line));
          }
        } catch (IllegalArgumentException e) {
          firstInvalid = invalid++ == 0 ? lines.place() + ": " + e.getMessage() : firstInvalid;
          sink.skip(
              "lines with a value out of range",
              lines.place(),
              () -> String.valueOf(e.getMessage()));
        }
      } else if (layout.beginsIn(line)) {
        sink.skip("lines with only a part of " + what, lines.place(), () -> Text.quote(line));
      } else {
        others.add(line, lines.place());
      }
    }
    if (matched == 0) {
      List<String> sample =
          input.headLines().stream()
              .filter(line -> line.chars().anyMatch(Character::isLetterOrDigit))
              .sorted(Comparator.comparingInt(String::length))
              .toList();
      throw input
          .place()
          .error(
              sample.isEmpty()
                  ? "is empty; check that the recording was saved"
                  : "no line contains the layout; compare it with a line such as "
                      + Text.quote(Text.withoutColours(sample.get(sample.size() * 3 / 4)))
                      + LayoutSuggestion.of(input).map(advice -> ". " + advice).orElse(""));
    } else if (invalid == matched || invalid > Math.max(1, MAX_INVALID_SHARE * matched)) {
      throw new InputException(
          Text.format(
              "%s; %,d of %,d lines are like it, so check the order of the layout's placeholders",
              firstInvalid, invalid, matched));
    }
    others.finish();
    parser.finish(/* refusesBadMaps= */ false);
  }
}
