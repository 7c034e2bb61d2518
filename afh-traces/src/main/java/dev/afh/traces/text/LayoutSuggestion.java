package dev.afh.traces.text;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.base.CharMatcher;
import dev.afh.io.Input;
import dev.afh.io.Text;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out a layout from the first lines of a log, where its fields can be told. */
final class LayoutSuggestion {
  private static final int MAX_LINES = 5000;
  private static final int MAX_LINE_LENGTH = 500;
  private static final int MIN_LINES = 3;
  private static final int KINDS_TRIED = 8;

  private final List<LogLine> lines;
  private final FieldGuess guess;
  private final NavigableMap<Integer, Field> fields;

  private LayoutSuggestion(List<LogLine> lines) {
    this.lines = lines;
    guess = new FieldGuess(lines);
    fields = guess.fields();
  }

  /** A sentence that ends in the option, quoted for a shell, or says what the lines lack. */
  static Optional<String> of(Input input) {
    List<LayoutSuggestion> kinds =
        input.headLines().stream()
            .filter(line -> line.length() <= MAX_LINE_LENGTH)
            .limit(MAX_LINES)
            .map(line -> LogLine.of(Text.withoutColours(line)))
            .collect(groupingBy(LogLine::kind, LinkedHashMap::new, toList()))
            .values()
            .stream()
            .filter(kind -> kind.size() >= MIN_LINES && kind.get(0).values().size() >= 3)
            .sorted(Comparator.comparingInt(kind -> -kind.size()))
            .limit(KINDS_TRIED)
            .map(LayoutSuggestion::new)
            .toList();
    return Stream.concat(
            kinds.stream().flatMap(kind -> kind.sentence().stream()),
            kinds.stream().flatMap(kind -> kind.lack().stream()))
        .findFirst();
  }

  /** Only for lines that label a channel, as others may be about anything. */
  private Optional<String> lack() {
    return EventParser.lack(Set.copyOf(fields.values()))
        .filter(
            lack -> fields.containsValue(Field.CHANNEL) && !guess.guessed().contains(Field.CHANNEL))
        .map(
            lack ->
                fields.values().stream()
                    .map(Field::key)
                    .collect(joining(", ", "Its lines seem to hold ", ", but " + lack)));
  }

  private Optional<String> sentence() {
    if (EventParser.lack(Set.copyOf(fields.values())).isPresent()) {
      return Optional.empty();
    }
    String doubt =
        guess.guessed().isEmpty()
            ? ""
            : guess.guessed().stream()
                .map(Field::key)
                .collect(joining(", ", " (guessed from their values alone, so check them: ", ")"));
    String unused =
        guess.unusedLabels().isEmpty()
            ? ""
            : guess.unusedLabels().stream()
                .map(Text::quote)
                .collect(joining(", ", ", and others that afh would ignore: ", ""));
    // Where the first field could be mistaken for an earlier value, the template starts earlier.
    return IntStream.iterate(fields.firstKey(), first -> first >= 0, first -> first - 1)
        .mapToObj(this::template)
        .filter(this::readsTheLines)
        .findFirst()
        .map(
            template ->
                "Its lines seem to hold these fields"
                    + doubt
                    + unused
                    + "; try --layout '"
                    + template.replace("'", "'\\''")
                    + "'");
  }

  private String template(int first) {
    StringBuilder template = new StringBuilder(opening(text(first)));
    for (int at = first; at <= fields.lastKey(); at++) {
      Field field = fields.get(at);
      template.append(at == first ? "" : text(at)).append('{');
      template.append(field == null ? "_" : field.key()).append('}');
    }
    return template.toString();
  }

  /**
   * The label or the bracket before the first value, without a terminal's text or a shell's prompt.
   */
  private static String opening(String text) {
    Matcher label = FieldGuess.LABEL.matcher(text);
    if (label.find() && !text.endsWith("$ [")) {
      return text.substring(
          text.startsWith("\"", label.start() - 1) ? label.start() - 1 : label.start());
    }
    return text.strip().endsWith("[") ? "[" : text.strip().endsWith("(") ? "(" : "";
  }

  /** The text before a value, with the least padding that any line has. */
  private String text(int at) {
    return lines.stream()
        .map(line -> CharMatcher.whitespace().collapseFrom(line.texts().get(at), ' '))
        .min(Comparator.comparingInt(String::length))
        .orElseThrow();
  }

  private boolean readsTheLines(String template) {
    Layout layout;
    try {
      layout = new Layout(template);
    } catch (IllegalArgumentException unusable) {
      return false;
    }
    return Text.printable(template).equals(template)
        && lines.stream().filter(line -> reads(layout, line)).count()
            >= FirstValues.MOST * lines.size();
  }

  private boolean reads(Layout layout, LogLine line) {
    Function<Field, CharSequence> found = layout.match(line.whole()).orElse(null);
    return found != null
        && fields.entrySet().stream()
            .allMatch(
                at -> line.values().get(at.getKey()).contentEquals(found.apply(at.getValue())));
  }
}
