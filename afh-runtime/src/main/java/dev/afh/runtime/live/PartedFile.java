package dev.afh.runtime.live;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.afh.io.OutputTarget;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A live run's file on the disk: whole, or in numbered parts. It is created with the first item, so
 * a run that never starts leaves nothing. It is written in whole items, so a killed process leaves
 * it readable.
 */
final class PartedFile implements Closeable {
  private static final int BATCH_BYTES = 32_768;

  private final Path file;
  private final byte[] header;
  private final Warnings warnings;
  private final ByteArrayOutputStream batch = new ByteArrayOutputStream();
  private Optional<Rotation> rotation;
  private @Nullable OutputStream out;
  private Path part;
  private long partNumber;
  private long partBytes;

  PartedFile(Path file, byte[] header, Optional<Rotation> rotation, Warnings warnings) {
    this.file = file;
    this.header = header.clone();
    this.rotation = rotation;
    this.warnings = warnings;
    part = file;
  }

  /** The file or part that is being written. */
  Path part() {
    return part;
  }

  /** Adds an item. If it starts a part, {@code context} goes between the header and it. */
  void write(byte[] item, Supplier<byte[]> context) throws IOException {
    if (out == null
        || (rotation.isPresent() && partBytes + item.length > rotation.get().partBytes())) {
      close();
      out = open();
      partBytes = 0;
      add(header);
      add(context.get());
    }
    add(item);
    if (batch.size() >= BATCH_BYTES) {
      flush();
    }
  }

  /** Adds an item that makes sense only in a certain part, even if that is full. */
  void writeTo(Path earlier, byte[] item) throws IOException {
    if (earlier.equals(part)) {
      add(item);
      return;
    }
    try {
      Files.write(earlier, item, APPEND);
    } catch (NoSuchFileException deleted) {
      // The item goes the way of its part.
    }
  }

  void flush() throws IOException {
    if (out != null) {
      try {
        batch.writeTo(out);
      } finally {
        batch.reset();
      }
    }
  }

  @Override
  public void close() throws IOException {
    OutputStream last = out;
    try (last) {
      flush();
    } finally {
      out = null;
    }
  }

  private void add(byte[] bytes) {
    batch.writeBytes(bytes);
    partBytes += bytes.length;
  }

  private OutputStream open() throws IOException {
    OutputTarget target = OutputTarget.of(file);
    if (target.isStream()) {
      rotation = Optional.empty();
      return target.openStream();
    }
    return rotation.isPresent() ? openPart(rotation.get()) : openWhole();
  }

  /** A measurement cannot be made again, so an earlier one is moved aside and not replaced. */
  private OutputStream openWhole() throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) > 0) {
      Path real = file.toRealPath();
      Path aside =
          IntStream.iterate(1, number -> number + 1)
              .mapToObj(number -> real.resolveSibling(real.getFileName() + "." + number))
              .filter(Files::notExists)
              .findFirst()
              .orElseThrow();
      Files.move(real, aside);
      warnings.warn(file + ": exists, so the earlier file is kept as " + aside.getFileName());
    }
    return Files.newOutputStream(file);
  }

  /** The numbers go on from those of earlier runs, whose parts count among those to keep. */
  private OutputStream openPart(Rotation limits) throws IOException {
    String name = file.getFileName().toString();
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    String before = name.substring(0, dot) + ".part-";
    String after = name.substring(dot);
    NavigableMap<Long, Path> parts = findParts(before, after);
    partNumber = Math.max(partNumber, parts.isEmpty() ? 0 : parts.lastKey()) + 1;
    part = file.resolveSibling(before + Text.format("%06d", partNumber) + after);
    // First, since the disk may have room for no more than those.
    limits
        .keep()
        .ifPresent(
            keep ->
                parts.descendingMap().values().stream()
                    .filter(this::isOwn)
                    .skip(keep - 1L)
                    .forEach(this::delete));
    return Files.newOutputStream(part, CREATE_NEW);
  }

  private NavigableMap<Long, Path> findParts(String before, String after) throws IOException {
    Pattern names =
        Pattern.compile(Pattern.quote(before) + "(\\d{6}|[1-9]\\d{6,15})" + Pattern.quote(after));
    NavigableMap<Long, Path> parts = new TreeMap<>();
    try (Stream<Path> siblings = Files.list(file.resolveSibling(""))) {
      siblings.forEach(
          sibling -> {
            Matcher name = names.matcher(sibling.getFileName().toString());
            if (name.matches()) {
              parts.put(Long.parseLong(name.group(1)), sibling);
            }
          });
    } catch (UncheckedIOException e) {
      throw new IOException(e.getCause());
    }
    return parts;
  }

  /** Whether it starts as a part does. A killed run may have written less than the header. */
  private boolean isOwn(Path candidate) {
    if (!Files.isRegularFile(candidate, NOFOLLOW_LINKS)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(candidate)) {
      byte[] start = in.readNBytes(header.length);
      return Arrays.equals(start, Arrays.copyOf(header, start.length));
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void delete(Path old) {
    try {
      Files.deleteIfExists(old);
    } catch (IOException e) {
      warnings.warn(old + ": cannot be deleted: " + Text.reason(e) + "; delete it yourself");
    }
  }
}
