package dev.afh.io;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * Where a value came from.
 *
 * @param source a file's name, or a flag
 * @param line counted from 1; 0 where there are no lines
 * @param folder what relative paths written here start from
 */
public record Place(String source, long line, Path folder) {

  /** A flag, or an input that is in no folder. */
  public static Place named(String source) {
    return new Place(source, 0, Path.of(""));
  }

  public static Place of(Path file) {
    return new Place(file.toString(), 0, file.resolveSibling(""));
  }

  public Place atLine(long newLine) {
    return new Place(source, newLine, folder);
  }

  /** The file that a path written here means. */
  public Path resolve(String path) {
    try {
      return folder.resolve(path);
    } catch (InvalidPathException e) {
      throw error(Text.quote(path) + " is no file name on this system: " + e.getReason());
    }
  }

  public InputException error(String message) {
    return new InputException(this + ": " + message);
  }

  /** Runs code that checks its arguments, and reports what it refuses at this place. */
  public <T> T checked(Supplier<T> construction) {
    try {
      return construction.get();
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
