package dev.afh.api;

import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text forms of a {@link ChannelMap}. */
final class ChannelMapText {
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?(\\p{XDigit}{10})");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,3})(?:\\s*-\\s*(\\d{1,3}))?");
  private static final String NONE = "none";

  private ChannelMapText() {}

  static ChannelMap parse(String text) {
    Matcher hex = HEX.matcher(text.strip());
    if (hex.matches()) {
      return new ChannelMap(Long.parseLong(hex.group(1), 16));
    }
    ChannelMap map = ChannelMap.NONE;
    if (text.strip().equalsIgnoreCase(NONE)) {
      return map;
    }
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      if (!range.matches()) {
        throw new IllegalArgumentException(
            "'"
                + text
                + "' is no channel map; write ranges (0-10,22-36) or ten hex digits (1fffffffff)");
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      map = map.union(ChannelMap.range(first, last));
    }
    return map;
  }

  static String ranges(ChannelMap map) {
    StringJoiner text = new StringJoiner(",").setEmptyValue(NONE);
    long rest = map.bits();
    while (rest != 0) {
      int first = Long.numberOfTrailingZeros(rest);
      int last = first + Long.numberOfTrailingZeros(~(rest >>> first)) - 1;
      text.add(first == last ? Integer.toString(first) : first + "-" + last);
      rest &= -1L << (last + 1);
    }
    return text.toString();
  }
}
