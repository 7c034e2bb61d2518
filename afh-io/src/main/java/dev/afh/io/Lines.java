package dev.afh.io;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of a text, ended by LF, CR or both, with a limit on their length. */
public final class Lines {
  /** The most characters in a line of a log or table. */
  public static final int MAX_LENGTH = 65_536;

  private static final int READ_LENGTH = 16_384;

  private final Reader reader;
  private final Place place;
  private final char[] buffer = new char[MAX_LENGTH + READ_LENGTH];
  private final Slice line = new Slice();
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
    return advance() ? line.toString() : null;
  }

  /** Moves to the next line, if there is one, and leaves it in {@link #line}. */
  boolean advance() throws IOException {
    number++;
    if (afterCarriageReturn && (position < limit || fill()) && buffer[position] == '\n') {
      position++;
    }
    int length = 0;
    do {
      length = lineEnd(position + length) - position;
      if (length > MAX_LENGTH) {
        throw place()
            .error(
                "the line is longer than "
                    + Text.count(MAX_LENGTH, "character")
                    + "; check that this is a text file");
      }
      ended = position + length < limit;
    } while (!ended && fill());
    line.set(buffer, position, position + length);
    afterCarriageReturn = ended && buffer[position + length] == '\r';
    position += ended ? length + 1 : length;
    return ended || length > 0;
  }

  Slice line() {
    return line;
  }

  /** Where the current line is. */
  public Place place() {
    return place.atLine(number);
  }

  /** Whether the file ends in the current line, which may then have been cut short. */
  public boolean isUnfinished() {
    return !ended;
  }

  private int lineEnd(int from) {
    for (int at = from; at < limit; at++) {
      char character = buffer[at];
      if (character <= '\r' && (character == '\n' || character == '\r')) {
        return at;
      }
    }
    return limit;
  }

  /** Moves what is unread to the front of the buffer, and reads more after it. */
  private boolean fill() throws IOException {
    limit -= position;
    System.arraycopy(buffer, position, buffer, 0, limit);
    position = 0;
    int count = Math.max(0, reader.read(buffer, limit, READ_LENGTH));
    limit += count;
    return count > 0;
  }
}
