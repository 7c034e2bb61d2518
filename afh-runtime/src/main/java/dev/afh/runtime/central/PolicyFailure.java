package dev.afh.runtime.central;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A policy's code went wrong. It fails that policy's runs, and no others. */
public class PolicyFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PolicyFailure(String message) {
    super(message);
  }

  private PolicyFailure(String call, OutOfMemoryError cause) {
    super(call, cause);
  }

  /** Says what was thrown, and from which line of the plugin, in place of a stack trace. */
  public static PolicyFailure of(String call, Throwable thrown) {
    if (thrown instanceof PolicyFailure worded) {
      return new PolicyFailure(call + " failed: " + worded.reason());
    }
    // Java wraps a lack of memory that strikes as it links a lambda.
    Throwable cause = thrown instanceof InternalError ? thrown.getCause() : thrown;
    return cause instanceof OutOfMemoryError error
        ? new PolicyFailure(call, error)
        : new PolicyFailure(describe(call, thrown));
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
    return getMessage();
  }

  /** A lack of memory is worded only now, as in a full heap that takes dozens of collections. */
  @Override
  public String getMessage() {
    String given = requireNonNull(super.getMessage());
    return getCause() instanceof OutOfMemoryError cause ? describe(given, cause) : given;
  }

  private static String describe(String call, Throwable thrown) {
    String message = thrown.getMessage() == null ? "" : ": " + thrown.getMessage();
    return call
        + " threw "
        + thrown.getClass().getSimpleName()
        + message
        + origin(thrown.getStackTrace())
        + remedy(thrown);
  }

  /** Whether a frame is a plugin's, and neither the JDK's nor the runtime's. */
  private static boolean isForeign(StackTraceElement frame) {
    return frame.getModuleName() == null
        && !Objects.equals(
            frame.getClassLoaderName(), PolicyFailure.class.getClassLoader().getName());
  }

  protected static String origin(StackTraceElement[] stack) {
    return Arrays.stream(stack)
        .filter(frame -> isForeign(frame) && frame.getFileName() != null)
        .findFirst()
        .map(frame -> " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")")
        .orElse("");
  }

  private static String remedy(Throwable thrown) {
    boolean isMissing =
        thrown instanceof NoClassDefFoundError || thrown instanceof ClassNotFoundException;
    if (thrown instanceof UnsupportedClassVersionError) {
      return "; it was built for a newer Java, so run afh on that, or build it with --release 17";
    } else if ((isMissing || thrown instanceof IncompatibleClassChangeError)
        && String.valueOf(thrown.getMessage()).matches("(?s).*dev.afh.api.*")) {
      return "; it was built for a newer afh API, so upgrade afh, or build it against this one";
    }
    return isMissing
        ? "; a class that it needs is missing, so put its libraries in one subfolder with it"
        : "";
  }
}
