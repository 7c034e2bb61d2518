package dev.afh.runtime.plugin;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.afh.runtime.central.GuardedSelector;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.wasm.FunctionNames;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Runs work that calls a plugin on another thread, and gives up on it if the plugin hangs. */
public final class Watchdog {
  /**
   * How long a plugin may take without a heartbeat. It is counted in checks, one a second, and not
   * by the clock, so that a suspended process wakes without a false alarm.
   */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("plugin caller %d").build());

  private Watchdog() {}

  /**
   * Work that calls {@code heartbeat} now and then. Once it has been given up on, that call ends
   * it.
   */
  @FunctionalInterface
  public interface Work<T> {
    T run(Runnable heartbeat);
  }

  /** A plugin did not return. */
  public static final class Hang extends PolicyFailure {
    private static final long serialVersionUID = 1L;

    private final String place;

    private Hang(String place) {
      super("it hung for " + PATIENCE.toSeconds() + " s" + place);
      this.place = place;
    }

    /** Where the plugin was, to end a sentence with; may be empty. */
    public String place() {
      return place;
    }

    private static Hang at(StackTraceElement[] stack) {
      String functions = FunctionNames.place(stack);
      return new Hang(functions.isEmpty() ? origin(stack) : functions);
    }
  }

  /**
   * Returns what the work returns, and throws what it throws.
   *
   * @throws Hang if it makes no heartbeat for some seconds, and is in a plugin's code
   */
  public static <T> T call(Work<T> work) {
    AtomicInteger stalledSeconds = new AtomicInteger();
    AtomicBoolean isAbandoned = new AtomicBoolean();
    AtomicReference<Thread> thread = new AtomicReference<>();
    Future<T> result =
        THREADS.submit(
            () -> {
              thread.set(Thread.currentThread());
              return work.run(
                  () -> {
                    stalledSeconds.lazySet(0);
                    if (isAbandoned.get()) {
                      throw new PolicyFailure("it came back too late");
                    }
                  });
            });
    while (true) {
      try {
        return requireNonNull(Uninterruptibles.getUninterruptibly(result, 1, TimeUnit.SECONDS));
      } catch (ExecutionException e) {
        Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
        throw new IllegalStateException(e);
      } catch (TimeoutException e) {
        StackTraceElement[] stack =
            stalledSeconds.incrementAndGet() > PATIENCE.toSeconds() && thread.get() != null
                ? thread.get().getStackTrace()
                : new StackTraceElement[0];
        // A stall outside the plugin, as on a slow disk, is not its fault.
        if (Arrays.stream(stack).anyMatch(Watchdog::isInPolicy)
            || !FunctionNames.place(stack).isEmpty()) {
          isAbandoned.set(true);
          // The interrupt ends WebAssembly at its next loop or call. Java may ignore it.
          result.cancel(true);
          throw Hang.at(stack);
        }
      }
    }
  }

  /** A program's own policy has the runtime's class loader, and shows by who called it. */
  private static boolean isInPolicy(StackTraceElement frame) {
    return PolicyFailure.isForeign(frame)
        || Set.of(GuardedSelector.class.getName(), PolicyFailure.class.getName())
            .contains(frame.getClassName());
  }
}
