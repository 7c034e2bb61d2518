package dev.afh.io.settings;

import com.google.common.base.Splitter;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Require;
import dev.afh.io.Numbers;
import dev.afh.io.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads nodes as values, refusing anything else with its place and the allowed values. */
public final class Values {
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,40}");
  static final Pattern BYTE = Pattern.compile("(?i)(?:0x)?\\p{XDigit}{1,2}u?");

  private Values() {}

  public static String text(Node node) {
    return scalar(node, "text");
  }

  public static boolean bool(Node node) {
    return switch (scalar(node, "true or false").toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw node.mismatch("true or false");
    };
  }

  public static int integer(Node node, int min, int max) {
    return (int) whole(node, min, max);
  }

  public static long whole(Node node, long min, long max) {
    String bounded = "a whole number from " + min + " to " + max;
    String expected = min <= Integer.MIN_VALUE ? "a whole number" : bounded;
    String text = scalar(node, expected);
    if (!WHOLE.matcher(text).matches()) {
      throw node.mismatch(expected);
    }
    BigInteger value = new BigInteger(text);
    if (value.compareTo(BigInteger.valueOf(min)) < 0
        || value.compareTo(BigInteger.valueOf(max)) > 0) {
      throw node.mismatch(bounded);
    }
    return value.longValue();
  }

  public static long seed(Node node) {
    return whole(node, 0, Integer.MAX_VALUE);
  }

  /** A path, relative to the file that holds it. */
  public static Path path(Node node) {
    return node.place().resolve(text(node));
  }

  public static double number(Node node) {
    String text = scalar(node, "a number");
    if (!Numbers.isDecimal(text) || !Double.isFinite(Double.parseDouble(text))) {
      throw node.mismatch("a number, such as 0.5");
    }
    return Double.parseDouble(text);
  }

  public static double number(Node node, double min, double max) {
    return node.place()
        .checked(
            () -> {
              double value = number(node);
              Require.between(node.name(), value, min, max);
              return value;
            });
  }

  public static Duration duration(Node node) {
    String text = scalar(node, "a duration, such as 20ms or 10m");
    return text.equals("0") ? Duration.ZERO : parsed(node, () -> Durations.parse(text));
  }

  public static Duration duration(Node node, Duration min, Duration max) {
    return node.place()
        .checked(
            () -> {
              Duration value = duration(node);
              Require.between(node.name(), value, min, max);
              return value;
            });
  }

  /** Ranges, hex or bytes; or a list of channels and ranges, or of bytes. */
  public static ChannelMap channels(Node node) {
    if (node instanceof Node.Sequence sequence) {
      List<String> texts =
          sequence.items().stream()
              .map(item -> item instanceof Node.Scalar scalar ? scalar.text() : "")
              .toList();
      if (texts.stream().allMatch(BYTE.asMatchPredicate())
          && !texts.stream().allMatch(WHOLE.asMatchPredicate())) {
        return parsed(node, () -> ChannelMap.parse(String.join(", ", texts)));
      }
      return sequence.items().stream()
          .map(Values::channels)
          .reduce(ChannelMap.NONE, ChannelMap::union);
    }
    String text = scalar(node, "channels, such as 0-10,22-36");
    return parsed(node, () -> ChannelMap.parse(text));
  }

  /** The constant whose name, in lower case, the node holds. */
  public static <T> T choice(Node node, T[] constants) {
    List<String> names =
        Arrays.stream(constants).map(constant -> SettingNames.of((Enum<?>) constant)).toList();
    return constants[names.indexOf(oneOf(node, node.name(), names))];
  }

  /** The constant whose key the node holds, in either case. */
  static Spelled spelled(Node node, Spelled[] constants) {
    String text = text(node);
    List<String> keys = Arrays.stream(constants).map(Spelled::key).toList();
    return Arrays.stream(constants)
        .filter(constant -> constant.key().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> node.place().error(Text.unknown(node.name(), text, keys)));
  }

  /** One of the names, of what messages call a {@code kind}. */
  public static String oneOf(Node node, String kind, Collection<String> names) {
    String text = scalar(node, "one of " + String.join(", ", names));
    if (!names.contains(text)) {
      throw node.place().error(Text.unknown(kind, text, names));
    }
    return text;
  }

  /** The items of a list. Text is split at commas, which is how a flag spells a list. */
  public static List<Node> list(Node node) {
    if (node instanceof Node.Sequence sequence) {
      return sequence.items();
    } else if (node instanceof Node.Scalar scalar && scalar.text().matches("\\{\\d.*}")) {
      return List.of(node); // The bytes of one map.
    } else if (node instanceof Node.Scalar scalar) {
      return scalar.isEmpty() || scalar.text().equals("none")
          ? List.of()
          : Splitter.on(',')
              .trimResults()
              .splitToStream(scalar.text())
              .<Node>map(item -> new Node.Scalar("an entry of " + node.name(), node.place(), item))
              .toList();
    }
    throw node.mismatch("a list, with '- ' before each entry");
  }

  private static String scalar(Node node, String expected) {
    if (node instanceof Node.Scalar scalar && !scalar.isEmpty()) {
      return scalar.text();
    }
    throw node.mismatch(expected);
  }

  private static <T> T parsed(Node node, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException e) {
      throw node.place().error(node.name() + ": " + e.getMessage());
    }
  }
}
