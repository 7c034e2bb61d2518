package dev.afh.runtime.plugin;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.wasm.FunctionNames;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs work that calls a plugin on another thread, and gives up on it if the plugin hangs.
 *
 * @param sinceLastCheck its only source of time: what to charge to a thread that a check has found
 *     in a plugin's code
 */
public record Watchdog(Function<Thread, Duration> sinceLastCheck) {
  /** How long a plugin may take without a heartbeat. */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  public static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

  /** It counts its checks, so a suspended process wakes without a false alarm. */
  public static final Watchdog REAL_TIME = new Watchdog(thread -> CHECK_INTERVAL);

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder()
              .setDaemon(true)
              .setNameFormat("plugin caller %d")
              // A watch catches all that its work throws, so this is an idle thread in a full heap.
              .setUncaughtExceptionHandler((thread, outOfMemory) -> {})
              .build());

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

  /** As {@link #call}, for work that is all the plugin's. */
  public <T> T callPlugin(Supplier<T> pluginCode) {
    return call(
        calls -> {
          calls.enter();
          return pluginCode.get();
        });
  }

  /**
   * Returns what the work returns, and throws what it throws. The work tells its argument of its
   * calls into the plugin, and of its progress.
   *
   * @throws Hang if it spends the {@link #PATIENCE} in a plugin's code without a heartbeat
   */
  public <T> T call(Function<PolicyCalls, T> work) {
    Watch<T> watch = new Watch<>(work);
    Future<?> task = THREADS.submit(watch);
    while (!watch.awaitEnd()) {
      Thread hung = watch.abandonIfHung(sinceLastCheck);
      if (hung != null) {
        Heap.endWork(hung);
        Hang hang = Hang.at(hung.getStackTrace());
        // The interrupt ends WebAssembly at its next loop or call. Java may ignore it.
        task.cancel(true);
        throw hang;
      }
    }
    return watch.result();
  }

  /** Waits on a monitor that the caller holds, at most until the next check is due. */
  @SuppressWarnings("WaitNotInLoop") // Each caller has the loop.
  public static void awaitCheck(Object monitor) {
    boolean wasInterrupted = Thread.interrupted();
    try {
      monitor.wait(CHECK_INTERVAL.toMillis());
    } catch (InterruptedException e) {
      wasInterrupted = true;
    }
    if (wasInterrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** What has happened since the last check. */
  private enum Pulse {
    QUIET,
    BEAT,
    ABANDONED
  }

  /** The work on its own thread, and what it tells the thread that checks on it. */
  private static final class Watch<T> implements Runnable, PolicyCalls {
    private static final int IN_POLICY = 16;

    /** Written at every event, so unused elements keep other threads off its cache line. */
    private final AtomicIntegerArray flag = new AtomicIntegerArray(2 * IN_POLICY);

    private final AtomicReference<Pulse> pulse = new AtomicReference<>(Pulse.QUIET);
    private final Function<PolicyCalls, T> work;
    private volatile @Nullable Thread thread;
    private @Nullable T result;
    private @Nullable Throwable thrown;
    private boolean hasEnded;
    private Duration stalled = Duration.ZERO;

    Watch(Function<PolicyCalls, T> work) {
      this.work = work;
    }

    @Override
    public void run() {
      thread = Thread.currentThread();
      try {
        result = work.apply(this);
      } catch (Throwable e) {
        thrown = e;
      }
      synchronized (this) {
        hasEnded = true;
        notifyAll();
      }
    }

    @Override
    public void enter() {
      flag.setOpaque(IN_POLICY, 1);
    }

    @Override
    public void leave() {
      flag.setOpaque(IN_POLICY, 0);
    }

    @Override
    public void heartbeat() {
      if (pulse.compareAndExchange(Pulse.QUIET, Pulse.BEAT) == Pulse.ABANDONED) {
        throw new PolicyFailure("it came back too late");
      }
    }

    /** One check. Returns the working thread if it has been given up on. */
    @Nullable Thread abandonIfHung(Function<Thread, Duration> sinceLastCheck) {
      try {
        Heap.poll();
        if (pulse.getAndSet(Pulse.QUIET) == Pulse.BEAT) {
          stalled = Duration.ZERO;
        } else if (thread != null && flag.get(IN_POLICY) == 1) {
          // A stall outside the plugin, as on a slow disk, is not its fault.
          stalled = stalled.plus(sinceLastCheck.apply(thread));
        }
        return stalled.compareTo(PATIENCE) > 0 && pulse.compareAndSet(Pulse.QUIET, Pulse.ABANDONED)
            ? thread
            : null;
      } catch (OutOfMemoryError e) {
        // The working threads meet it too, and find its cause.
        return null;
      }
    }

    synchronized boolean awaitEnd() {
      if (!hasEnded) {
        awaitCheck(this);
      }
      return hasEnded;
    }

    T result() {
      if (thrown != null) {
        Throwables.throwIfUnchecked(thrown);
        throw new IllegalStateException(thrown);
      }
      return requireNonNull(result);
    }
  }
}
