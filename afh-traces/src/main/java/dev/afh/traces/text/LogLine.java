package dev.afh.traces.text;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line of a log, as its values and the text around them.
 *
 * @param texts what stands before each value, and last what stands after them all
 */
record LogLine(String whole, List<String> texts, List<String> values) {
  private static final String WORD = FieldValues.words(Field.ACKED);

  private static final Pattern VALUE =
      Pattern.compile(
          String.join(
              "|",
              "(?<=(?i:map|chm)\\W{1,4})" + Layout.MAP_BYTES,
              // A device address.
              "\\b\\p{XDigit}{2}(?::\\p{XDigit}{2}){5}\\b",
              "(?<=\\[)" + ClockTime.ANY + "(?=])",
              // Python's logging has a comma before the milliseconds.
              ClockTime.ANY + "(?=\\h)",
              ClockTime.WITHOUT_COMMA,
              // A lost event may be logged at another level.
              "(?<=<)(?:err|wrn|inf|dbg|error|warning|info|debug)(?=>)",
              // As ESP-IDF has it, before the time: I (5000).
              "\\b[EWIDV](?= \\(\\d)",
              "\\b0[xX]\\p{XDigit}++",
              "\\b\\p{XDigit}{8,16}+\\b(?!\\.\\d)",
              "(?:(?<!\\w)-)?\\d++(?:\\.\\d++)?",
              "(?<==)" + WORD + "\\b",
              // A word that a value follows is a label.
              "(?<=[:,;]\\h?|\\d\\h)" + WORD + "\\b(?!\\h*+[=:]|\\h*+\\d)"));

  static LogLine of(String line) {
    List<String> texts = new ArrayList<>();
    List<String> values = new ArrayList<>();
    Matcher value = VALUE.matcher(line);
    int end = 0;
    while (value.find()) {
      texts.add(line.substring(end, value.start()));
      values.add(value.group());
      end = value.end();
    }
    texts.add(line.substring(end));
    return new LogLine(line, texts, values);
  }

  /** What the lines that one statement prints have in common. */
  String kind() {
    return CharMatcher.whitespace().removeFrom(String.join("0", texts));
  }
}
