package dev.afh.io;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ObjectArrays;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table whose columns are found by name. It may use commas, semicolons or tabs, and have a title
 * above its header and empty rows anywhere.
 */
public final class CsvTable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final char BLANK = ' ';

  /** SEGGER's RTT viewer puts its terminal's number before each line. */
  private static final Pattern TERMINAL = Pattern.compile("^\\d\\d>");

  private static final Pattern RULE = Pattern.compile(":?[-=]{3}[-=:+]*");

  private static final int HEADER_SEARCH_LINES = 50;
  private static final int SAMPLE_LINES = 1000;
  private static final Slice ABSENT = new Slice();

  private final Lines lines;
  private final Header header;
  private final int[] cellEnds = new int[Lines.MAX_LENGTH + 1];
  private Slice[] cells;
  private int width;
  private boolean isBeforeFirstRow = true;

  /**
   * The header row.
   *
   * @param names in lower case, with {@code _} between words
   * @param titles the same as the file spells them
   */
  public record Header(Place place, char separator, List<String> names, List<String> titles) {
    public Header(Place place, char separator, List<String> titles) {
      this(place, separator, titles.stream().map(CsvTable::columnName).toList(), titles);
    }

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
        Header header =
            new Header(input.place().atLine(last + 1L), separator, split(row, separator));
        if (isHeader.test(header.names())) {
          return Optional.of(header);
        }
      }
    }
    return findHeaderBetweenBlanks(input, head, isHeader);
  }

  /** Any sentence splits at blanks, so the line below must be as many numbers. */
  private static Optional<Header> findHeaderBetweenBlanks(
      Input input, List<String> head, Predicate<List<String>> isHeader) {
    for (int line = 1; line < Math.min(head.size(), HEADER_SEARCH_LINES); line++) {
      List<String> titles = split(head.get(line - 1).replaceFirst("^#", ""), BLANK);
      List<String> below = split(head.get(line), BLANK);
      Header header = new Header(input.place().atLine(line), BLANK, titles);
      if (below.size() == titles.size()
          && below.stream().allMatch(cell -> cell.matches("[-+]?\\p{XDigit}[\\w.+-]*"))
          && isHeader.test(header.names())) {
        return Optional.of(header);
      }
    }
    return Optional.empty();
  }

  /** Some of the first rows that are as wide as the header, without consuming them. */
  public static List<List<String>> sampleRows(Input input, Header header) {
    return input.headLines().stream()
        .skip(header.place().line())
        .limit(SAMPLE_LINES)
        .map(line -> split(line, header.separator()))
        .filter(row -> row.size() >= header.titles().size() && !row.equals(header.titles()))
        .filter(row -> !row.stream().allMatch(String::isEmpty))
        .toList();
  }

  public CsvTable(Input input, Header header) throws IOException {
    this.header = header;
    cells = newCells(header.names().size());
    lines = new Lines(input);
    for (long line = 0; line < header.place().line(); line++) {
      lines.next();
    }
  }

  /** Moves to the next row that is neither empty nor a # comment, if there is one. */
  public boolean advance() throws IOException {
    while (lines.advance()) {
      Slice line = lines.line();
      boolean isPlain = header.separator() != BLANK && (line.length() < 3 || line.charAt(2) != '>');
      width = isPlain ? line.split(header.separator(), cells, cellEnds) : -1;
      if (width < 0) {
        setCells(split(wholeRow(line.toString()), header.separator()));
      }
      for (int column = width; column < cells.length; column++) {
        cells[column].clear();
      }
      int filled = width;
      while (filled > 0 && cells[filled - 1].isEmpty()) {
        filled--;
      }
      if (filled == 0 || isComment() || (isBeforeFirstRow && isRule())) {
        continue;
      }
      if (filled > header.names().size()) {
        throw place()
            .error(
                Text.format(
                    "the row has %d cells and the header %d; name every column, and put decimal commas in quotes",
                    filled, header.names().size()));
      }
      if (isBeforeFirstRow) {
        isBeforeFirstRow = false;
        refuseUnitsRow();
      }
      return true;
    }
    return false;
  }

  /** The number of cells in the current row. */
  public int width() {
    return width;
  }

  public List<String> row() {
    return Arrays.stream(cells, 0, width).map(Slice::toString).toList();
  }

  /**
   * A view of a column's cell in whichever row is the current one. It is empty for column -1, and
   * where the row is short.
   */
  public CharSequence cell(int column) {
    return column >= 0 ? cells[column] : ABSENT;
  }

  /** The cell of a row in a column; empty where the row is short or the column absent. */
  public static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  /** Whether the current row repeats the header. */
  public boolean isHeader() {
    return row().stream().map(CsvTable::columnName).toList().equals(header.names());
  }

  /** Where the current row is. */
  public Place place() {
    return lines.place();
  }

  /** Whether the file ends in the current row, which may then have been cut short. */
  public boolean isUnfinished() {
    return lines.isUnfinished();
  }

  /**
   * A row that starts with # but fills the table's width is data: "#1" may be a note. A table that
   * was pasted from a message may stand in Markdown's fences.
   */
  private boolean isComment() {
    if (header.separator() != BLANK && width >= header.names().size()) {
      return false;
    }
    String first = cells[0].toString();
    return first.startsWith("#") || first.startsWith("```");
  }

  /** The line that Markdown and consoles draw under a header. */
  private boolean isRule() {
    return RULE.matcher(String.join("", row())).matches();
  }

  /** Not skipped, as it may give another unit than the titles do. */
  private void refuseUnitsRow() {
    if (width == header.names().size()
        && !isHeader()
        && row().stream().noneMatch(CharMatcher.inRange('0', '9')::matchesAnyOf)) {
      throw place()
          .error("the row has no number; if it gives units, remove it, as the titles give them");
    }
  }

  private void setCells(List<String> row) {
    width = row.size();
    if (width > cells.length) {
      cells = ObjectArrays.concat(cells, newCells(width - cells.length), Slice.class);
    }
    for (int column = 0; column < width; column++) {
      cells[column].set(row.get(column));
    }
  }

  private static Slice[] newCells(int count) {
    return Stream.generate(Slice::new).limit(count).toArray(Slice[]::new);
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

  private static List<String> split(String line, char separator) {
    String row = TERMINAL.matcher(Text.withoutColours(line)).replaceFirst("");
    if (separator == BLANK) {
      return Splitter.on(Slice.PADDING).omitEmptyStrings().splitToList(row);
    } else if (row.indexOf('"') >= 0) {
      try {
        return CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .ofSingleCsvRecord(row)
            .getFields()
            .stream()
            .map(Slice.PADDING::trimFrom)
            .toList();
      } catch (CsvParseException strayQuote) {
        // Then the quotes are just text, and a cell that needs a number says so.
      }
    }
    return Splitter.on(separator).trimResults(Slice.PADDING).splitToList(row);
  }

  /** A title or a label in lower case, with {@code _} between its words. */
  public static String columnName(String cell) {
    return cell.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip()
        .replace(' ', '_');
  }
}
