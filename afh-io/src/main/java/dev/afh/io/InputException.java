package dev.afh.io;

/** Bad usage or input. The message gives place, cause and remedy, and is all that the user sees. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }
}
