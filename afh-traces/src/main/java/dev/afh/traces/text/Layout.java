package dev.afh.traces.text;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import dev.afh.io.Text;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A template such as <code>{time_ms},q,{_},{channel},{acked}</code>, to be found anywhere in a
 * line.
 */
final class Layout {
  private static final String IGNORED = "_";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w*)}");

  /** A map's five bytes, as a hex dump or C spells them. */
  static final String MAP_BYTES =
      "(?:0[xX])?+\\p{XDigit}{1,2}+(?:(?:[,:-]\\h*+|\\h++)(?:0[xX]\\p{XDigit}{1,2}+|\\p{XDigit}{2})){4}";

  private final Pattern pattern;
  private final Pattern upToChannel;
  private final Map<Field, Integer> groups = new EnumMap<>(Field.class);

  /** Compiles a template, or throws {@link IllegalArgumentException}. */
  Layout(String template) {
    List<String> literals = Splitter.on(PLACEHOLDER).splitToList(template.strip());
    List<String> names =
        PLACEHOLDER.matcher(template).results().map(match -> match.group(1)).toList();
    StringBuilder regex = new StringBuilder(literal(literals.get(0)));
    int channelEnd = 0;
    for (int i = 0; i < names.size(); i++) {
      String after = literals.get(i + 1);
      if (after.isEmpty() && i + 1 < names.size()) {
        throw new IllegalArgumentException(
            Text.format(
                "{%s} and {%s} touch, so neither has an end; put the text between them that the log has",
                names.get(i), names.get(i + 1)));
      }
      if (!names.get(i).equals(IGNORED)) {
        Field field = field(names.get(i));
        // At the start of the template, a value must not begin in the middle of a number or word.
        regex
            .append(regex.isEmpty() ? "(?<![\\w.+-])" : "\\h*+")
            .append('(')
            .append(value(field, after))
            .append(')');
        channelEnd = field == Field.CHANNEL ? regex.length() : channelEnd;
        regex.append(after.isEmpty() ? "(?!\\w)" : literal(after));
      } else {
        regex.append(regex.isEmpty() ? literal(after) : "(?>.{0,1000}?" + literal(after) + ")");
      }
    }
    Optional<String> lack = EventParser.lack(fields());
    if (lack.isPresent()) {
      throw new IllegalArgumentException(lack.get());
    }
    pattern = Pattern.compile(regex.toString());
    upToChannel = Pattern.compile(regex.substring(0, channelEnd));
  }

  Set<Field> fields() {
    return groups.keySet();
  }

  /** The text of each field, if the line contains the template. */
  Optional<Function<Field, CharSequence>> match(String line) {
    Matcher match = pattern.matcher(line);
    return match.find()
        ? Optional.of(field -> groups.containsKey(field) ? match.group(groups.get(field)) : "")
        : Optional.empty();
  }

  /** Whether the line has the template as far as the channel, and so is likely to be an event. */
  boolean beginsIn(String line) {
    return upToChannel.matcher(line).find();
  }

  private Field field(String name) {
    Field field = Field.BY_NAME.get(name);
    if (field == null) {
      throw new IllegalArgumentException(
          Text.unknown("placeholder", name, Field.BY_NAME.keySet()) + ", or _ to ignore text");
    } else if (groups.putIfAbsent(field, groups.size() + 1) != null) {
      throw new IllegalArgumentException("{" + name + "} is there twice; make one {_}");
    }
    return field;
  }

  private static String value(Field field, String after) {
    if (field == Field.CONNECTION) {
      return after.startsWith(":") ? "\\w{1,64}+" : "[\\w:]{1,64}+";
    } else if (field == Field.MAP) {
      return "[{\\[]\\h*+"
          + MAP_BYTES
          + "\\h*+[}\\]]|"
          + MAP_BYTES
          + "|(?:0[xX]0{0,6})?\\p{XDigit}{1,10}+";
    } else if (field == Field.DROP) {
      return "\\w{0,64}+";
    }
    // A comma is a decimal mark only where it does not end the value.
    String marks =
        after.startsWith(",") || (after.isEmpty() && !field.isTime())
            ? "."
            : after.startsWith(".") ? "," : ".,";
    String number = "[-+]?+\\d{1,30}+(?:[" + marks + "]\\d{1,30}+)?+";
    if (field.isTime()) {
      // Between bare colons, three fields would look like a clock's time.
      return after.equals(":")
          ? number
          : (after.startsWith(",") ? ClockTime.WITHOUT_COMMA : ClockTime.ANY) + "|" + number;
    }
    return "0[xX]\\p{XDigit}{1,15}+|" + number + "|" + FieldValues.words(field);
  }

  /** Any run of blanks matches any other, as logs pad their numbers. */
  private static String literal(String text) {
    if (text.isBlank()) {
      return text.isEmpty() ? "" : "\\h++";
    }
    return Splitter.onPattern("\\h+")
        .splitToStream(text)
        .map(word -> word.isEmpty() ? "" : Pattern.quote(word))
        .collect(joining("\\h++"));
  }
}
