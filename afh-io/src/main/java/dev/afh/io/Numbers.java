package dev.afh.io;

import dev.afh.api.Require;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Reads the numbers of one table or log, as spreadsheets and firmware print them. Each method
 * throws {@link IllegalArgumentException} with the allowed values.
 */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][-+]?\\d{1,3})?");
  // "1.000" is left out: half the world writes a thousand so.
  private static final Pattern WHOLE = Pattern.compile("([-+]?\\d{1,18})(?:[.,]0{1,2})?");

  /** As C's %f and NumPy's %.18e print a whole number. */
  private static final Pattern PADDED = Pattern.compile("[-+]?\\d+\\.0{4,}|.*[eE].*");

  /** From here on, a spreadsheet's exponent hides digits. */
  private static final double MIN_ROUNDED = 1e11;

  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,15}");

  /** So many digits fit a long. */
  private static final int MAX_PLAIN_DIGITS = 18;

  /**
   * Up to here a double holds each whole number, and its quotient by a power of ten rounds right.
   */
  private static final long MAX_EXACT = 1L << 53;

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(MAX_PLAIN_DIGITS + 1).toArray();

  private char decimalMark;

  /** A whole number, decimal or with {@code 0x}; {@code true} and {@code false} are 1 and 0. */
  public static long whole(String name, CharSequence text, long min, long max) {
    long value = plainWhole(text);
    return value >= 0 && value >= min && value <= max
        ? value
        : anyWhole(name, text.toString(), min, max);
  }

  /** The value of nothing but digits, which nearly every cell is; -1 for any other text. */
  public static long plainWhole(CharSequence text) {
    int length = text.length();
    if (length == 0 || length > MAX_PLAIN_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int at = 0; at < length; at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value * 10 + digit;
    }
    return value;
  }

  private static long anyWhole(String name, String text, long min, long max) {
    long value;
    Matcher whole = WHOLE.matcher(text);
    if (whole.matches()) {
      value = Long.parseLong(whole.group(1));
    } else if (HEX.matcher(text).matches()) {
      value = Long.parseLong(text.substring(2), 16);
    } else if (isPaddedWhole(text)) {
      value = (long) Double.parseDouble(text);
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      value = text.equalsIgnoreCase("true") ? 1 : 0;
    } else {
      throw new IllegalArgumentException(
          Text.format(
              "%s must be a whole number from %d to %d, not %s", name, min, max, Text.quote(text)));
    }
    Require.between(name, value, min, max);
    return value;
  }

  private static boolean isPaddedWhole(String text) {
    if (!isDecimal(text) || !PADDED.matcher(text).matches()) {
      return false;
    }
    double value = Double.parseDouble(text);
    return value == Math.rint(value) && Math.abs(value) < MIN_ROUNDED;
  }

  /** Whether the text is a number with a decimal point, if any. */
  public static boolean isDecimal(String text) {
    return DECIMAL.matcher(text).matches();
  }

  /** A number with a decimal point or comma. A file keeps to one of them, or one groups digits. */
  public double decimal(String name, CharSequence text) {
    double value = plainDecimal(text);
    return Double.isNaN(value) ? anyDecimal(name, text.toString()) : value;
  }

  /** The value of a few digits with a minus and the file's decimal mark at most; else NaN. */
  public double plainDecimal(CharSequence text) {
    int length = text.length();
    int first = length > 0 && text.charAt(0) == '-' ? 1 : 0;
    if (length == first || length > MAX_PLAIN_DIGITS) {
      return Double.NaN;
    }
    long digits = 0;
    int markAt = -1;
    for (int at = first; at < length; at++) {
      char character = text.charAt(at);
      if (character >= '0' && character <= '9') {
        digits = digits * 10 + (character - '0');
      } else if (character == decimalMark && decimalMark != 0 && markAt < 0 && at > first) {
        markAt = at;
      } else {
        return Double.NaN;
      }
    }
    double value = markAt < 0 ? (double) digits : digits / POWERS_OF_TEN[length - 1 - markAt];
    return digits > MAX_EXACT ? Double.NaN : first == 0 ? value : -value;
  }

  private double anyDecimal(String name, String text) {
    // Spreadsheets in some languages write a typographic minus.
    String pointed = text.replace(',', '.').replace('\u2212', '-');
    if (!isDecimal(pointed)) {
      throw new IllegalArgumentException(
          name + " must be a number without a unit or digit groups, not " + Text.quote(text));
    }
    int markAt = pointed.indexOf('.');
    if (markAt >= 0) {
      if (decimalMark != 0 && decimalMark != text.charAt(markAt)) {
        throw new IllegalArgumentException(
            Text.format(
                "%s is %s, but earlier numbers have '%c' as their decimal mark; use one mark, and no digit groups",
                name, Text.quote(text), decimalMark));
      }
      decimalMark = text.charAt(markAt);
    }
    return Double.parseDouble(pointed);
  }
}
