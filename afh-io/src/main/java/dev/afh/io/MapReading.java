package dev.afh.io;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import dev.afh.api.ChannelMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** One way to read a map's text. It takes more than YAML does, as each reading is shown as such. */
public record MapReading(Order order, ChannelMap map) {
  private static final Pattern TEN_DIGITS = Pattern.compile("\\s*(?:0[xX])?(\\p{XDigit}{10})\\s*");
  private static final Pattern FIVE_PAIRS = Pattern.compile("\\W*(?:\\p{XDigit}{2}\\W*){5}");
  private static final Pattern CHANNELS =
      Pattern.compile("\\s*[{\\[]?[\\d\\s,-]+[}\\]]?\\s*|(?i)\\s*none\\s*");

  /** How the text is taken. */
  public enum Order {
    CHANNELS,
    MOST_SIGNIFICANT_FIRST,
    WIRE
  }

  public static boolean isTenDigits(String text) {
    return TEN_DIGITS.matcher(text).matches();
  }

  /**
   * The one or two maps that a text can mean, with that of {@link ChannelMap#parse} first.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static List<MapReading> all(String text) {
    List<MapReading> readings = new ArrayList<>();
    if (isTenDigits(text)) {
      attempt(() -> new MapReading(Order.MOST_SIGNIFICANT_FIRST, ChannelMap.parse(text)))
          .ifPresent(readings::add);
      attempt(() -> ofWire(text))
          .filter(wire -> readings.isEmpty() || !readings.get(0).map.equals(wire.map))
          .ifPresent(readings::add);
    } else if (!CHANNELS.matcher(text).matches()) {
      readings.add(new MapReading(Order.WIRE, ChannelMap.parse(text)));
    } else if (text.contains(",") || !FIVE_PAIRS.matcher(text).matches()) {
      readings.add(ofChannels(text));
    } else {
      // Five numbers without commas are a hex dump, or channels if they ascend.
      attempt(() -> ofWire(text)).ifPresent(readings::add);
      if (Comparators.isInStrictOrder(
          Splitter.onPattern("\\D").omitEmptyStrings().split(text), Comparator.naturalOrder())) {
        attempt(() -> ofChannels(text)).ifPresent(readings::add);
      }
    }
    // The parser says what is wrong.
    return readings.isEmpty()
        ? List.of(new MapReading(Order.WIRE, ChannelMap.parse(text)))
        : readings;
  }

  /**
   * The text as five bytes, least significant first.
   *
   * @throws IllegalArgumentException if that makes no map
   */
  public static MapReading ofWire(String text) {
    String digits = isTenDigits(text) ? TEN_DIGITS.matcher(text).replaceFirst("$1") : text;
    if (FIVE_PAIRS.matcher(digits).matches()) {
      return new MapReading(
          Order.WIRE, ChannelMap.parse(digits.replaceAll("\\W", "").replaceAll("..", "0x$0 ")));
    } else if (CHANNELS.matcher(text).matches()) {
      throw new IllegalArgumentException(
          Text.quote(text) + " is not five bytes of hex; for channels, leave out --wire");
    }
    return new MapReading(Order.WIRE, ChannelMap.parse(text));
  }

  private static MapReading ofChannels(String text) {
    return new MapReading(Order.CHANNELS, ChannelMap.parse(String.join(",", entries(text))));
  }

  private static List<String> entries(String text) {
    return Splitter.onPattern("[\\s,{}\\[\\]]")
        .omitEmptyStrings()
        .splitToList(text.replaceAll("\\s*-\\s*", "-"));
  }

  private static Optional<MapReading> attempt(Supplier<MapReading> reading) {
    try {
      return Optional.of(reading.get());
    } catch (IllegalArgumentException noMap) {
      return Optional.empty();
    }
  }
}
