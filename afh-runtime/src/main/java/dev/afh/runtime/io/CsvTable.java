package dev.afh.runtime.io;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A table whose columns are found by name. It may use commas, semicolons or tabs, and have a title
 * above its header and empty rows anywhere.
 */
public final class CsvTable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int HEADER_SEARCH_LINES = 50;
  private static final CharMatcher PADDING = CharMatcher.whitespace().or(CharMatcher.is('\uFEFF'));

  private final Lines lines;
  private final Header header;

  /**
   * The header row.
   *
   * @param names in lower case, with {@code _} between words
   */
  public record Header(Place place, char separator, List<String> names) {
    /** The index of a column, or -1. */
    public int indexOf(String name) {
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw place.error("the column '" + name + "' is there twice; remove or rename one");
      }
      return names.indexOf(name);
    }
  }

  /** Finds the first row, near the top, whose names pass the test. */
  public static Optional<Header> findHeader(Input input, Predicate<List<String>> isHeader) {
    List<String> head = input.headLines();
    for (int index = 0; index < Math.min(head.size(), HEADER_SEARCH_LINES); index++) {
      for (char separator : SEPARATORS) {
        // A heading that was wrapped in its cell goes on in the next lines.
        String row = head.get(index);
        int last = index;
        while (opensQuote(row, separator)
            && last + 1 < Math.min(head.size(), HEADER_SEARCH_LINES)) {
          row += " " + head.get(++last);
        }
        List<String> names = split(row, separator).stream().map(CsvTable::columnName).toList();
        if (isHeader.test(names)) {
          return Optional.of(new Header(input.place().atLine(last + 1L), separator, names));
        }
      }
    }
    return Optional.empty();
  }

  public CsvTable(Input input, Header header) throws IOException {
    this.header = header;
    lines = new Lines(input);
    for (long line = 0; line < header.place().line(); line++) {
      lines.next();
    }
  }

  /** The cells of the next row that is neither empty nor a # comment, or null at the end. */
  public @Nullable List<String> next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> cells = split(wholeRow(line), header.separator());
      int filled = cells.size();
      while (filled > 0 && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      if (filled == 0 || isComment(cells)) {
        continue;
      }
      if (filled > header.names().size()) {
        throw place()
            .error(
                "the row has "
                    + filled
                    + " cells and the header "
                    + header.names().size()
                    + "; name every column, and put decimal commas in quotes");
      }
      return cells;
    }
    return null;
  }

  /** The cell of a row in a column; empty where the row is short or the column absent. */
  public static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  /** Whether a row repeats the header. */
  public boolean isHeader(List<String> row) {
    return row.stream().map(CsvTable::columnName).toList().equals(header.names());
  }

  /** Where the current row is. */
  public Place place() {
    return lines.place();
  }

  /** Whether the file ends in the current row, which may then have been cut short. */
  public boolean isUnfinished() {
    return lines.isUnfinished();
  }

  /** A row that starts with # but fills the table's width is data: "#1" may be a note. */
  private boolean isComment(List<String> cells) {
    return cells.get(0).startsWith("#") && cells.size() < header.names().size();
  }

  /** Joins the lines of a row that has a line break in a quoted cell. */
  private String wholeRow(String firstLine) throws IOException {
    if (!opensQuote(firstLine, header.separator())) {
      return firstLine;
    }
    Place start = place();
    StringBuilder row = new StringBuilder(firstLine);
    while (!lines.isUnfinished()) {
      String line = lines.next();
      if (line == null || row.length() > Lines.MAX_LENGTH) {
        throw start.error("a quote opens here and never closes; close or remove it");
      }
      row.append(' ').append(line);
      if (hasOddQuotes(line)) {
        break;
      }
    }
    return row.toString();
  }

  private static boolean opensQuote(String line, char separator) {
    return hasOddQuotes(line) && (line.startsWith("\"") || line.contains(separator + "\""));
  }

  private static boolean hasOddQuotes(String line) {
    return line.indexOf('"') >= 0
        && line.chars().filter(character -> character == '"').count() % 2 == 1;
  }

  private static List<String> split(String row, char separator) {
    if (row.indexOf('"') >= 0) {
      try {
        return CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .ofSingleCsvRecord(row)
            .getFields()
            .stream()
            .map(PADDING::trimFrom)
            .toList();
      } catch (CsvParseException strayQuote) {
        // Then the quotes are just text, and a cell that needs a number says so.
      }
    }
    return Splitter.on(separator).trimResults(PADDING).splitToList(row);
  }

  private static String columnName(String cell) {
    return cell.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip()
        .replace(' ', '_');
  }
}
