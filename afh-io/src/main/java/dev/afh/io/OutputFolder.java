package dev.afh.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A folder of results. A file in it appears whole or not at all, and never replaces an input.
 * Links, FIFOs and devices are written through.
 */
public final class OutputFolder {
  private final Path folder;
  private final List<Path> inputs;

  /** Each is searched for abandoned files once, as a command may write thousands into it. */
  private final Set<Path> tidiedFolders = ConcurrentHashMap.newKeySet();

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
        Files.createDirectories(OutputTarget.of(folder).path());
      }
    } catch (IOException e) {
      throw WriteFailure.of(folder, "cannot be made a folder", e, "choose another");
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
    target(name);
  }

  /** What a name leads to, if that can be written. */
  public OutputTarget target(String name) {
    Path file = folder.resolve(name);
    Place place = Place.of(file);
    OutputTarget target;
    try {
      target = OutputTarget.of(file);
    } catch (IOException e) {
      throw place.error("cannot be written: " + Text.reason(e) + "; write elsewhere");
    }
    if (Files.isDirectory(file)) {
      throw place.error("is a folder; move it, or write elsewhere");
    } else if (Files.isRegularFile(file)
        && inputs.stream().anyMatch(input -> OutputTarget.isSameFile(file, input))) {
      throw place.error("is an input, and would be overwritten; write elsewhere");
    } else if (!target.isStream() && !Files.isWritable(target.folder())) {
      throw target.path().equals(file)
          ? Place.of(folder).error("is not writable; choose another folder")
          : place.error(
              "leads to "
                  + target.path()
                  + ", whose folder is missing or not writable; mend the link, or write elsewhere");
    }
    return target;
  }

  /** Writes UTF-8 text. A regular file gets its name once it is complete. */
  public void write(String name, Content content) {
    OutputTarget target = target(name);
    try {
      if (target.isStream()) {
        try (OutputStream out = target.openStream()) {
          encode(content, out);
        }
      } else {
        if (tidiedFolders.add(target.folder())) {
          PartialFiles.removeAbandoned(target.folder());
        }
        PartialFiles.replace(target.path(), out -> encode(content, out));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          resolve(name)
              + ": cannot be written: "
              + Text.reason(e)
              + (target.isStream() ? "; write elsewhere" : "; free some space, or write elsewhere"),
          e);
    }
  }

  private static void encode(Content content, OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    try {
      content.writeTo(writer);
    } catch (RuntimeException e) {
      // Template and CSV libraries each wrap a failed write in an exception of their own.
      if (Throwables.getRootCause(e) instanceof IOException failure) {
        throw failure;
      }
      throw e;
    }
    writer.close();
  }
}
