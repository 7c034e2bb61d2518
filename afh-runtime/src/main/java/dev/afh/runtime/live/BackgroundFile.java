package dev.afh.runtime.live;

import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.WallClock;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written as things happen, by a thread of its own, so that a slow disk holds nobody
 * up. It is flushed whenever its queue is empty.
 */
final class BackgroundFile<T> {
  private static final int CAPACITY = 65_536;
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(3);

  private final Path file;
  private final Warnings warnings;
  private final DroppingQueue<T> queue = new DroppingQueue<>(CAPACITY);
  private final Thread thread;
  private volatile boolean isClosing;
  private volatile boolean hasFailed;

  /** Spells the items. It is called on the file's thread. */
  interface Content<T> {
    byte[] header();

    void write(T item, PartedFile file) throws IOException;
  }

  BackgroundFile(Path file, Content<T> content, Optional<Rotation> rotation, Warnings warnings) {
    this.file = file;
    this.warnings = warnings;
    thread = new Thread(() -> write(content, rotation), "writer of " + file);
    // A disk that never answers must not hold up the exit.
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  boolean offer(T item) {
    return !hasFailed && queue.offer(item);
  }

  /** Takes an item even when most are dropped. */
  void offerEssential(T item) {
    if (!hasFailed) {
      queue.offerEssential(item);
    }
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

  private void write(Content<T> content, Optional<Rotation> rotation) {
    try (PartedFile out = new PartedFile(file, content.header(), rotation, warnings)) {
      for (T item = next(); item != null; item = next()) {
        content.write(item, out);
        if (queue.size() == 0) {
          out.flush();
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
}
