package dev.afh.runtime.io;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of a text, ended by LF, CR or both, with a limit on their length. */
public final class Lines {
  /** The most characters in a line of a log or table. */
  public static final int MAX_LENGTH = 65_536;

  private final Reader reader;
  private final Place place;
  private final char[] buffer = new char[16_384];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private long number;
  private boolean afterCarriageReturn;
  private boolean ended;

  public Lines(Input input) throws IOException {
    reader = input.text();
    place = input.place();
  }

  /** The next line, or null at the end. */
  public @Nullable String next() throws IOException {
    line.setLength(0);
    number++;
    while (position < limit || fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      afterCarriageReturn = false;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, start, position - start);
      if (line.length() > MAX_LENGTH) {
        throw place()
            .error(
                "the line is longer than "
                    + Text.count(MAX_LENGTH, "character")
                    + "; check that this is a text file");
      }
      if (position < limit) {
        afterCarriageReturn = buffer[position++] == '\r';
        ended = true;
        return line.toString();
      }
    }
    ended = false;
    return line.isEmpty() ? null : line.toString();
  }

  /** Where the current line is. */
  public Place place() {
    return place.atLine(number);
  }

  /** Whether the file ends in the current line, which may then have been cut short. */
  public boolean isUnfinished() {
    return !ended;
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    return limit > 0;
  }
}
