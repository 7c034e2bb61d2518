package dev.afh.runtime.live;

import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.WallClock;
import dev.afh.io.OutputTarget;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written as things happen, by a thread of its own, so that a slow disk holds nobody
 * up. It is flushed whenever its queue is empty, and in whole items, so a killed process leaves it
 * readable.
 */
final class BackgroundFile<T> {
  private static final int CAPACITY = 65_536;
  private static final int BATCH_BYTES = 32_768;
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(3);

  private final Path file;
  private final Warnings warnings;
  private final DroppingQueue<T> queue = new DroppingQueue<>(CAPACITY);
  private final Thread thread;
  private volatile boolean isClosing;
  private volatile boolean hasFailed;

  /** The file is created with the first item, so a run that never starts leaves nothing. */
  BackgroundFile(Path file, byte[] header, Function<T, byte[]> encoder, Warnings warnings) {
    this.file = file;
    this.warnings = warnings;
    thread = new Thread(() -> write(header, encoder), "writer of " + file);
    // A disk that never answers must not hold up the exit.
    thread.setDaemon(true);
    thread.start();
  }

  boolean offer(T item) {
    return !hasFailed && queue.offer(item);
  }

  /** Writes what is left, and returns whether the file holds everything that it was given. */
  boolean close(WallClock clock) {
    isClosing = true;
    clock.timeouts().await(() -> !thread.isAlive(), CLOSE_PATIENCE);
    long lacking = queue.dropped() + queue.size();
    if (!hasFailed && (lacking > 0 || thread.isAlive())) {
      warnings.warn(
          file
              + ": could not be written fast enough, and lacks at least "
              + Text.count(lacking, "item")
              + "; use a faster disk");
      return false;
    }
    return !hasFailed;
  }

  private void write(byte[] header, Function<T, byte[]> encoder) {
    T item = next();
    if (item == null) {
      return;
    }
    try (OutputStream out = open()) {
      ByteArrayOutputStream batch = new ByteArrayOutputStream();
      batch.writeBytes(header);
      for (; item != null; item = next()) {
        batch.writeBytes(encoder.apply(item));
        if (queue.size() == 0 || batch.size() >= BATCH_BYTES) {
          batch.writeTo(out);
          batch.reset();
        }
      }
    } catch (IOException e) {
      hasFailed = true;
      warnings.warn(
          file
              + ": cannot be written any further: "
              + Text.reason(e)
              + "; the run goes on without it");
    }
  }

  private @Nullable T next() {
    while (true) {
      boolean wasClosing = isClosing;
      T item = queue.poll(20, TimeUnit.MILLISECONDS);
      if (item != null || wasClosing) {
        return item;
      }
    }
  }

  /** A measurement cannot be made again, so an earlier one is moved aside and not replaced. */
  private OutputStream open() throws IOException {
    OutputTarget target = OutputTarget.of(file);
    if (target.isStream()) {
      return target.openStream();
    } else if (Files.isRegularFile(file) && Files.size(file) > 0) {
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
}
