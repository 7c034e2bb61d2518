package dev.afh.firmware;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A bounded queue whose producers never wait: what does not fit is dropped, and counted. */
public final class DroppingQueue<T> {
  /** Room that only essential items may use, so that a flood of reports cannot hide a lost link. */
  private static final int RESERVE = 1024;

  private final BlockingQueue<T> items;
  private final int capacity;
  private final AtomicLong dropped = new AtomicLong();

  public DroppingQueue(int capacity) {
    this.capacity = capacity;
    items = new ArrayBlockingQueue<>(capacity + RESERVE);
  }

  /** Adds an item that can be done without, and returns whether it fitted. */
  public boolean offer(T item) {
    return count(items.size() < capacity && items.offer(item));
  }

  public boolean offerEssential(T item) {
    return count(items.offer(item));
  }

  /** The next item; null if none comes in time, or the thread is interrupted. */
  public @Nullable T poll(long timeout, TimeUnit unit) {
    try {
      return items.poll(timeout, unit);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  /** Removes all that waits, and returns it. */
  public List<T> drain() {
    List<T> waiting = new ArrayList<>();
    items.drainTo(waiting);
    return waiting;
  }

  public int size() {
    return items.size();
  }

  public long dropped() {
    return dropped.get();
  }

  private boolean count(boolean fitted) {
    if (!fitted) {
      dropped.incrementAndGet();
    }
    return fitted;
  }
}
