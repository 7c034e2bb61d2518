package dev.afh.runtime.io;

import dev.afh.api.Require;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one table or log, as spreadsheets and firmware print them. Each method
 * throws {@link IllegalArgumentException} with the allowed values.
 */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][-+]?\\d{1,3})?");
  // "1.000" is left out: half the world writes a thousand so.
  private static final Pattern WHOLE = Pattern.compile("([-+]?\\d{1,18})(?:[.,]0{1,2})?");

  private char decimalMark;

  /** A whole number; {@code true} and {@code false} are 1 and 0. */
  public static long whole(String name, String text, long min, long max) {
    long value;
    Matcher whole = WHOLE.matcher(text);
    if (whole.matches()) {
      value = Long.parseLong(whole.group(1));
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      value = text.equalsIgnoreCase("true") ? 1 : 0;
    } else {
      throw new IllegalArgumentException(
          name
              + " must be a whole number from "
              + min
              + " to "
              + max
              + ", not "
              + Text.quote(text));
    }
    Require.between(name, value, min, max);
    return value;
  }

  /** Whether the text is a number with a decimal point, if any. */
  public static boolean isDecimal(String text) {
    return DECIMAL.matcher(text).matches();
  }

  /** A number with a decimal point or comma. A file keeps to one of them, or one groups digits. */
  public double decimal(String name, String text) {
    String pointed = text.replace(',', '.');
    if (!isDecimal(pointed)) {
      throw new IllegalArgumentException(
          name + " must be a number without a unit or digit groups, not " + Text.quote(text));
    }
    int markAt = pointed.indexOf('.');
    if (markAt >= 0) {
      if (decimalMark != 0 && decimalMark != text.charAt(markAt)) {
        throw new IllegalArgumentException(
            name
                + " is "
                + Text.quote(text)
                + ", but earlier numbers have '"
                + decimalMark
                + "' as their decimal mark; use one mark, and no digit groups");
      }
      decimalMark = text.charAt(markAt);
    }
    return Double.parseDouble(pointed);
  }
}
