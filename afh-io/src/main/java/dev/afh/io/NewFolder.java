package dev.afh.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Makes a folder, or fills an empty one. Its files appear once all are complete. */
public final class NewFolder {
  private NewFolder() {}

  /** Writes the files into a folder that stands in for the real one. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Path partial) throws IOException;
  }

  /** Refuses a folder that holds anything, and leaves nothing behind if the content fails. */
  public static void write(Path folder, Content content) {
    try {
      boolean exists = Files.exists(folder, LinkOption.NOFOLLOW_LINKS);
      if (exists && !Files.isDirectory(folder)) {
        throw Place.of(folder).error("exists, and is no folder; name a new or empty folder");
      } else if (exists && !entries(folder).stream().allMatch(PartialFiles::isPartial)) {
        throw Place.of(folder)
            .error("is not empty, and nothing in it is replaced; name a new or empty folder");
      }
      Path workplace = exists ? folder : folder.resolveSibling("");
      PartialFiles.removeAbandoned(workplace);
      fill(folder, PartialFiles.nameIn(workplace), content);
      // No other command can fill this folder now, so what it has left there is abandoned.
      PartialFiles.removeUntouchedSince(folder, Instant.MAX);
    } catch (IOException e) {
      throw WriteFailure.of(
          folder, "cannot be written", e, "choose a folder that you may write to");
    }
  }

  private static void fill(Path folder, Path partial, Content content) throws IOException {
    // Ctrl-C skips the finally block below.
    Thread cleanUp = new Thread(() -> PartialFiles.delete(partial));
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      content.writeTo(Files.createDirectories(partial));
      if (partial.startsWith(folder)) {
        for (Path entry : entries(partial)) {
          Files.move(entry, folder.resolve(entry.getFileName()));
        }
      } else {
        Files.move(partial, folder);
      }
    } finally {
      PartialFiles.delete(partial);
      try {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      } catch (IllegalStateException e) {
        // The process is ending, and the hook has run.
      }
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }
}
