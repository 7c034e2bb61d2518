package dev.afh.link;

/** The packets that a host has given to one end of a link, oldest first. */
public interface HostData {
  int size();

  /** The payload of the oldest. */
  int nextBytes();

  /** The oldest has reached the other end. It stays until that is acknowledged. */
  void deliver();

  void acknowledge();
}
