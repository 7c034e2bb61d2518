package dev.afh.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** Replaces files with complete ones, by way of temporary names that no exit leaves behind. */
public final class PartialFiles {
  private static final Set<Path> OPEN = new HashSet<>();

  /** Writes a file's bytes. */
  @FunctionalInterface
  interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private PartialFiles() {}

  static void replace(Path file, Bytes bytes) throws IOException {
    Path partial = file.resolveSibling(".afh-" + UUID.randomUUID() + ".partial");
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
