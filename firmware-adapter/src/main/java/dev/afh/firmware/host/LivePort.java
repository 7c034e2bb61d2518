package dev.afh.firmware.host;

import dev.afh.link.MapPort;

/** A controller whose connections run by themselves, and share one channel map. */
public interface LivePort extends MapPort, AutoCloseable {
  void start();

  /** Gives the controller back as it was found. */
  @Override
  void close();

  /** Link time: 0 at the first report. While no link is up, it follows the wall clock. */
  long timeMicros();

  /** The policy has failed, so its map must not outlive the last link. */
  void stopRemembering();

  /** Whether the controller's port is open, and it is not known to be out of order. */
  boolean hasController();

  /** Whether a host uses the controller. Only a proxy can be without one. */
  default boolean hasHost() {
    return true;
  }

  /** The links go on while a slow policy works through old events. */
  @Override
  default long presentMicros(long eventMicros) {
    return Math.max(eventMicros, timeMicros());
  }
}
