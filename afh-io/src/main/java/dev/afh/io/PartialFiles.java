package dev.afh.io;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Replaces files with complete ones, by way of hidden names. Only a killed process leaves one
 * behind, which is then in nobody's way, and which a later write removes.
 */
public final class PartialFiles {
  private static final Set<Path> OPEN = new HashSet<>();
  private static final Pattern NAME = Pattern.compile("\\.afh-[0-9a-f-]{36}\\.partial");

  /** A partial file untouched for so long has no writer, on this machine or another. */
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

  /** Writes a file's bytes. */
  @FunctionalInterface
  interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private PartialFiles() {}

  static void replace(Path file, Bytes bytes) throws IOException {
    Path partial = nameIn(file.resolveSibling(""));
    // Ctrl-C skips the finally block below.
    partial.toFile().deleteOnExit();
    try {
      try (OutputStream out = create(partial)) {
        bytes.writeTo(out);
      }
      synchronized (OPEN) {
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      Files.deleteIfExists(partial);
      synchronized (OPEN) {
        OPEN.remove(partial);
      }
    }
  }

  /** A new name for a partial file or folder. */
  static Path nameIn(Path folder) {
    return folder.resolve(".afh-" + UUID.randomUUID() + ".partial");
  }

  static boolean isPartial(Path path) {
    return NAME.matcher(String.valueOf(path.getFileName())).matches();
  }

  static void removeAbandoned(Path folder) {
    removeUntouchedSince(folder, Instant.now().minus(ABANDONED_AFTER));
  }

  static void removeUntouchedSince(Path folder, Instant time) {
    try (DirectoryStream<Path> partials =
        Files.newDirectoryStream(folder, PartialFiles::isPartial)) {
      for (Path partial : partials) {
        if (Files.getLastModifiedTime(partial, LinkOption.NOFOLLOW_LINKS)
            .toInstant()
            .isBefore(time)) {
          delete(partial);
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // Leftovers only take space, which is no reason to fail a write.
    }
  }

  static void delete(Path partial) {
    try {
      MoreFiles.deleteRecursively(partial, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      // It has got its real name, was never made, or is another user's.
    }
  }

  /** Halts the process, which skips {@code deleteOnExit}, after deleting the unfinished files. */
  public static void deleteAndHalt(int exitCode) {
    synchronized (OPEN) {
      OPEN.forEach(partial -> partial.toFile().delete());
      Runtime.getRuntime().halt(exitCode);
    }
  }

  private static OutputStream create(Path partial) throws IOException {
    synchronized (OPEN) {
      OPEN.add(partial);
      return Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW);
    }
  }
}
