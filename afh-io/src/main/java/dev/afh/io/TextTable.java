package dev.afh.io;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Rows of text in aligned columns, between lines that are not aligned. */
public final class TextTable {
  private final String alignment;
  private final List<Line> lines = new ArrayList<>();

  private record Line(List<String> cells, boolean isAligned) {}

  /** Creates a table with one column for each letter: {@code l} for left, {@code r} for right. */
  public TextTable(String alignment) {
    this.alignment = alignment;
  }

  public void row(String... cells) {
    row(List.of(cells));
  }

  public void row(List<String> cells) {
    lines.add(new Line(cells.stream().map(Text::printable).toList(), true));
  }

  /** Adds a line that takes no part in the columns. */
  public void line(String text) {
    lines.add(new Line(List.of(Text.printable(text)), false));
  }

  public void writeTo(Writer out) throws IOException {
    int[] widths = new int[alignment.length()];
    for (Line line : lines) {
      for (int column = 0; line.isAligned && column < line.cells.size(); column++) {
        widths[column] = Math.max(widths[column], width(line.cells.get(column)));
      }
    }
    for (Line line : lines) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < line.cells.size(); column++) {
        String cell = line.cells.get(column);
        if (line.isAligned) {
          String padding = " ".repeat(widths[column] - width(cell));
          cell = "  " + (alignment.charAt(column) == 'l' ? cell + padding : padding + cell);
        }
        text.append(cell);
      }
      out.write(text.toString().stripTrailing() + "\n");
    }
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
