package dev.afh.io;

import com.google.common.base.CharMatcher;

/**
 * A stretch of a reader's buffer, so that millions of cells need no string each. It holds until the
 * reader moves on.
 */
final class Slice implements CharSequence {
  /** What is trimmed from a cell. Files that were joined have a byte-order mark inside. */
  static final CharMatcher PADDING = CharMatcher.whitespace().or(CharMatcher.is('\uFEFF'));

  private char[] characters = {};
  private int start;
  private int end;

  void set(char[] newCharacters, int newStart, int newEnd) {
    // Storing a reference costs the collector's bookkeeping, and the buffer is seldom another.
    if (characters != newCharacters) {
      characters = newCharacters;
    }
    start = newStart;
    end = newEnd;
  }

  void set(String text) {
    set(text.toCharArray(), 0, text.length());
  }

  void clear() {
    end = start;
  }

  /**
   * Cuts it at each separator into trimmed cells.
   *
   * @param ends room for a place for each character, and one more
   * @return how many cells there are; -1 if it has a quote or a colour code, or more cells than
   *     there is room for
   */
  int split(char separator, Slice[] cells, int[] ends) {
    char[] text = characters;
    int count = 0;
    // Without a branch, which the processor would guess wrong at most cells. The sign of this
    // shows a character outside # to ~, as blanks, quotes and colour codes are.
    int unusual = 0;
    for (int at = start; at < end; at++) {
      int character = text[at];
      ends[count] = at;
      count += ((character ^ separator) - 1) >>> 31;
      unusual |= (character - '#') | ('~' - character);
    }
    ends[count++] = end;
    if (count > cells.length || (unusual < 0 && hasQuoteOrColour())) {
      return -1;
    }
    for (int cell = 0, from = start; cell < count; from = ends[cell++] + 1) {
      if (unusual < 0) {
        cells[cell].setTrimmed(text, from, ends[cell]);
      } else {
        cells[cell].set(text, from, ends[cell]);
      }
    }
    return count;
  }

  private boolean hasQuoteOrColour() {
    for (int at = start; at < end; at++) {
      if (characters[at] == '"' || characters[at] == Text.ESCAPE) {
        return true;
      }
    }
    return false;
  }

  private void setTrimmed(char[] text, int from, int to) {
    while (from < to && isPadding(text[from])) {
      from++;
    }
    while (from < to && isPadding(text[to - 1])) {
      to--;
    }
    set(text, from, to);
  }

  private static boolean isPadding(char character) {
    return (character <= ' ' || character > '~') && PADDING.matches(character);
  }

  @Override
  public int length() {
    return end - start;
  }

  @Override
  public boolean isEmpty() {
    return start == end;
  }

  @Override
  public char charAt(int index) {
    return characters[start + index];
  }

  @Override
  public CharSequence subSequence(int from, int to) {
    return toString().substring(from, to);
  }

  @Override
  public String toString() {
    return new String(characters, start, end - start);
  }
}
