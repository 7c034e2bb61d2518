package dev.afh.runtime.plugin;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plugin that has filled Java's heap, if one has. An {@link OutOfMemoryError} strikes
 * whichever thread allocates next, so it proves nothing. Instead all work on plugins pauses, and
 * what each one holds is measured. The state is static, as a process has one heap.
 */
public final class Heap {
  static final long MAX_BYTES = Runtime.getRuntime().maxMemory();

  /** From here on Java does little but collect, and soon any thread may fail, such as a port's. */
  private static final long NEARLY_FULL_BYTES = MAX_BYTES / 10 * 9;

  private static final long ROOMY_BYTES = MAX_BYTES / 4 * 3;

  /** Enough to load the classes that measure, and at least one of the collector's regions. */
  private static final int RESERVE_BYTES = (int) Math.min(32 << 20, (4 << 20) + MAX_BYTES / 2048);

  /** For so many checks a thread waits for the others. Much longer, and it would seem to hang. */
  private static final int MAX_WAITS = 20;

  private static final Set<PluginMemory> PLUGINS =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());
  private static final Set<Thread> WORKING_THREADS = new HashSet<>();
  private static final Object LOCK = new Object();

  private static volatile boolean isSearchDue;
  private static volatile long collectAboveBytes = NEARLY_FULL_BYTES;
  private static volatile byte @Nullable [] reserve;
  private static int pausedThreads;
  private static long searches;
  private static boolean isUrgent;

  private Heap() {}

  static void add(PluginMemory plugin) {
    PLUGINS.add(plugin);
  }

  static void startWork() {
    synchronized (LOCK) {
      WORKING_THREADS.add(Thread.currentThread());
    }
    keepReserve();
  }

  /** Also for a thread that hangs, which would never pause. */
  static void endWork(Thread thread) {
    synchronized (LOCK) {
      WORKING_THREADS.remove(thread);
    }
  }

  /** Whether a search is due, as the heap is nearly full of more than garbage. */
  static boolean poll() {
    keepReserve();
    if (usedBytes() > collectAboveBytes) {
      synchronized (LOCK) {
        if (!isSearchDue && usedBytes() > collectAboveBytes) {
          isSearchDue = collect() > NEARLY_FULL_BYTES;
        }
      }
    }
    return isSearchDue;
  }

  static void joinSearchIfDue() {
    if (isSearchDue) {
      joinSearch(false);
    }
  }

  /**
   * Pauses until the other working threads have too, and the last of them has searched. If one
   * takes too long the search is left to it, as it may be the leak, and would swallow the reserve.
   *
   * @param cannotGoOn whether a plugin is blamed for a quarter of the heap. Otherwise all may yet
   *     end well, and it takes a half
   */
  public static void joinSearch(boolean cannotGoOn) {
    synchronized (LOCK) {
      isSearchDue = true;
      isUrgent |= cannotGoOn;
      int self = WORKING_THREADS.contains(Thread.currentThread()) ? 1 : 0;
      pausedThreads += self;
      long own = searches;
      for (int waits = 0; own == searches && pausedThreads < WORKING_THREADS.size(); waits++) {
        if (waits == MAX_WAITS) {
          pausedThreads -= self;
          return;
        }
        Watchdog.awaitCheck(LOCK);
      }
      if (own == searches) {
        try {
          search();
        } finally {
          searches++;
          pausedThreads = 0;
          isUrgent = false;
          isSearchDue = false;
          LOCK.notifyAll();
        }
      }
    }
  }

  /** Whether a quarter is free, counting garbage as used. */
  static boolean hasRoom() {
    return usedBytes() < ROOMY_BYTES;
  }

  private static void search() {
    // The reserve is no room: with it, a heap in pieces would seem to have enough.
    long freedBytes = isUrgent && reserve != null ? RESERVE_BYTES : 0;
    if (isUrgent) {
      reserve = null;
    }
    if (collect() + freedBytes < ROOMY_BYTES) {
      return;
    }
    long mostBytes = MAX_BYTES / (isUrgent ? 4 : 2);
    Runnable blame = () -> {};
    for (PluginMemory plugin : PLUGINS) {
      HeldMemory held = plugin.measure();
      if (held.bytes() > mostBytes) {
        mostBytes = held.bytes();
        blame = () -> plugin.blame(held);
      }
    }
    blame.run();
    collect();
  }

  /** Most commands never use enough of the heap to pay for it. */
  private static void keepReserve() {
    if (reserve == null
        && !isSearchDue
        && usedBytes() > MAX_BYTES / 16
        && usedBytes() < MAX_BYTES / 2) {
      reserve = new byte[RESERVE_BYTES];
    }
  }

  private static long collect() {
    System.gc();
    long used = usedBytes();
    collectAboveBytes = Math.max(NEARLY_FULL_BYTES, used + (MAX_BYTES - used) / 2);
    return used;
  }

  private static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
