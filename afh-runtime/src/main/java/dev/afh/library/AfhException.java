package dev.afh.library;

import dev.afh.firmware.BoardException;
import dev.afh.io.InputException;
import dev.afh.runtime.central.PolicyFailure;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bad input, or a board or disk that failed. The message gives the cause and the remedy. */
public final class AfhException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  AfhException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Runs work, so that no internal exception reaches the caller. */
  static <T> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException | BoardException | PolicyFailure | UncheckedIOException e) {
      throw new AfhException(String.valueOf(e.getMessage()), e);
    }
  }
}
