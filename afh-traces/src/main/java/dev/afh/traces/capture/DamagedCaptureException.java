package dev.afh.traces.capture;

/** The container's structure is broken from here on. */
final class DamagedCaptureException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DamagedCaptureException(String message) {
    super(message);
  }
}
