package dev.afh.io;

import com.google.errorprone.annotations.FormatMethod;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Puts users' text and numbers into messages and terminals. */
public final class Text {
  static final char ESCAPE = 0x1B;
  private static final Pattern COLOUR_CODE = Pattern.compile("\\x1B\\[[0-9;]{0,32}[A-Za-z]");

  /** Controls, format characters, and line and paragraph separators. */
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** What a spreadsheet takes for the start of a formula. */
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]");

  private static final int LONGEST_QUOTE = 100;

  private Text() {}

  /** Spells out control characters, so that text cannot move the cursor or forge a line. */
  public static String printable(String text) {
    return INVISIBLE
        .matcher(text)
        .replaceAll(found -> format("\\\\u%04x", found.group().codePointAt(0)));
  }

  /** Printable text that a spreadsheet does not take for a formula. */
  public static String forSpreadsheet(String text) {
    return (FORMULA.matcher(text).lookingAt() ? "'" : "") + printable(text);
  }

  /** A line of a console, without its codes for colours and the cursor. */
  public static String withoutColours(String line) {
    return line.indexOf(ESCAPE) < 0 ? line : COLOUR_CODE.matcher(line).replaceAll("");
  }

  /** The text in quotes, cut if it is long. */
  public static String quote(String text) {
    return "'"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** Formats the same under every locale. */
  @FormatMethod
  public static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }

  /** "1 line" or "1,200 lines". */
  public static String count(long number, String noun) {
    return format("%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** So many of the items at most, with commas between them and dots for the rest. */
  public static String firstOf(List<?> items, int most) {
    return items.stream()
        .limit(most)
        .map(String::valueOf)
        .collect(Collectors.joining(", ", "", items.size() > most ? ", ..." : ""));
  }

  /** A message for a name that is none of the valid ones, with the nearest if it is near. */
  public static String unknown(String kind, String name, Collection<String> valid) {
    String problem = "unknown " + kind + " " + quote(name);
    if (valid.isEmpty()) {
      return problem + "; there are none to choose from";
    }
    String typed =
        name.substring(0, Math.min(name.length(), LONGEST_QUOTE)).toLowerCase(Locale.ROOT);
    return problem
        + valid.stream()
            .filter(candidate -> isNear(typed, candidate.toLowerCase(Locale.ROOT)))
            // A name that was cut short is nearer than its edit distance says.
            .min(
                Comparator.<String, Boolean>comparing(candidate -> !isPart(typed, candidate))
                    .thenComparing(candidate -> distance(typed, candidate)))
            .map(nearest -> "; did you mean '" + nearest + "'?")
            .orElse(".")
        + " Choose from: "
        + String.join(", ", valid);
  }

  /** Why a file operation failed, without the path that Java repeats in its messages. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file of that name is in the way";
    } else if (failure instanceof FileNotFoundException && failure.getMessage() != null) {
      return failure.getMessage().replaceFirst("(?s).* \\((.*)\\)$", "$1");
    } else if (failure instanceof FileSystemException file && file.getReason() != null) {
      return file.getReason();
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }

  /** Whether one is part of the other, or slips in a third of its letters lead to the other. */
  private static boolean isNear(String typed, String candidate) {
    int letters = typed.replaceFirst("^(-+|\\w+\\.)", "").length();
    return isPart(typed, candidate)
        || isPart(candidate, typed)
        || distance(typed, candidate) <= (letters + 1) / 3;
  }

  private static boolean isPart(String part, String whole) {
    return part.length() >= 3 && whole.contains(part);
  }

  private static int distance(String one, String other) {
    return new DamerauLevenshteinDistance().apply(one, other);
  }
}
