package dev.afh.traces.capture;

/** The container's structure is broken from here on. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Damage(String message) {
    super(message);
  }
}
