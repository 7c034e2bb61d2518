package dev.afh.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Tells a path that was badly chosen, which is bad input, from a disk that is full or fails. */
final class WriteFailure {
  /** Java has no exception of its own for these, so the system's words must do. */
  private static final Pattern DISK =
      Pattern.compile("(?i)no space|not enough space|quota|input/output error");

  private WriteFailure() {}

  /** The problem is said of the path, as in "cannot be written". */
  static RuntimeException of(Path path, String problem, IOException cause, String remedyForPath) {
    String reason = Text.reason(cause);
    // Only an operation on a name throws a FileSystemException; a write to an open file does not.
    if (cause instanceof FileSystemException && !DISK.matcher(reason).find()) {
      return Place.of(path).error(problem + ": " + reason + "; " + remedyForPath);
    }
    return new UncheckedIOException(
        path + ": " + problem + ": " + reason + "; free some space, or write elsewhere", cause);
  }
}
