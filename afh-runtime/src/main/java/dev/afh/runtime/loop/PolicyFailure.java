package dev.afh.runtime.loop;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A policy's code went wrong. It fails that policy's runs, and no others. */
public final class PolicyFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PolicyFailure(String message) {
    super(message);
  }

  /** Says what was thrown, and from which line of the plugin, in place of a stack trace. */
  public static PolicyFailure of(String call, Throwable thrown) {
    String origin =
        Arrays.stream(thrown.getStackTrace())
            .filter(
                frame ->
                    frame.getModuleName() == null
                        && !"app".equals(frame.getClassLoaderName())
                        && frame.getFileName() != null)
            .findFirst()
            .map(frame -> " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")")
            .orElse("");
    String message = thrown.getMessage() == null ? "" : ": " + thrown.getMessage();
    return new PolicyFailure(
        call + " threw " + thrown.getClass().getSimpleName() + message + origin);
  }

  /** Calls a method of a policy that must return something. */
  public static <T> T guard(String call, Supplier<@Nullable T> method) {
    T result;
    try {
      result = method.get();
    } catch (Throwable thrown) {
      throw of(call, thrown);
    }
    if (result == null) {
      throw new PolicyFailure(call + " returned null");
    }
    return result;
  }

  /** The message, which is never null. */
  public String reason() {
    return requireNonNull(getMessage());
  }
}
