package dev.afh.firmware;

import java.time.Duration;

/**
 * Helper threads. They are daemons, so that one stuck in a driver or a plugin cannot hold up an
 * exit.
 */
public final class Threads {
  private Threads() {}

  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Waits for a thread, and returns whether it has ended. */
  public static boolean join(Thread thread, Duration patience) {
    try {
      thread.join(patience.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }
}
