package dev.afh.io;

/** Receives what the user should know, but what does not stop the work. */
@FunctionalInterface
public interface Warnings {
  void warn(String message);

  /** Receives a line that a policy logged. */
  default void log(String line) {
    warn(line);
  }
}
