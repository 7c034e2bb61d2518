package dev.afh.runtime.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;

/** A folder of results. A file in it appears whole or not at all, and never replaces an input. */
public final class OutputFolder {
  private final Path folder;
  private final List<Path> inputs;

  /** Writes the content of a file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Writer writer) throws IOException;
  }

  /** Creates the folder now, so that a bad one is refused before any work is done. */
  public OutputFolder(Path folder, List<Path> inputs) {
    this.folder = folder;
    this.inputs = List.copyOf(inputs);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw Place.of(folder)
          .error("cannot be made a folder: " + Text.reason(e) + "; choose another");
    }
    if (!Files.isWritable(folder)) {
      throw Place.of(folder).error("is not writable; choose another folder");
    }
  }

  /** The folder of one output file, which has been checked. */
  public static OutputFolder around(Path file, List<Path> inputs) {
    if (file.getFileName() == null) {
      throw Place.of(file).error("is a folder; name a file");
    }
    OutputFolder folder = new OutputFolder(file.resolveSibling(""), inputs);
    folder.check(file.getFileName().toString());
    return folder;
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  /** Refuses a name that {@link #write} would refuse. */
  public void check(String name) {
    Path file = folder.resolve(name);
    if (Files.isDirectory(file)) {
      throw Place.of(file).error("is a folder; move it, or write elsewhere");
    }
    if (Files.exists(file) && inputs.stream().anyMatch(input -> isSameFile(file, input))) {
      throw Place.of(file).error("is an input, and would be overwritten; write elsewhere");
    }
  }

  /** Writes a UTF-8 file under a temporary name, and renames it once it is complete. */
  public void write(String name, Content content) {
    check(name);
    Path file = folder.resolve(name);
    Path partial = folder.resolve(".afh-" + UUID.randomUUID() + ".partial");
    // Ctrl-C skips the finally block below.
    partial.toFile().deleteOnExit();
    try {
      try {
        try (Writer writer =
            new BufferedWriter(
                new OutputStreamWriter(
                    Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW), UTF_8))) {
          content.writeTo(writer);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } catch (UncheckedIOException e) {
        throw requireNonNull(e.getCause());
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          file + ": cannot be written: " + Text.reason(e) + "; free some space, or write elsewhere",
          e);
    }
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException gone) {
      return false;
    }
  }
}
