package dev.afh.runtime.plugin;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.wasm.FunctionNames;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs work that calls a plugin on another thread, and gives up on it if the plugin hangs. */
public final class Watchdog {
  /** How long a plugin may take without a heartbeat. */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  public static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

  /** It counts its checks, so a suspended process wakes without a false alarm. */
  public static final Watchdog REAL_TIME = new Watchdog(thread -> CHECK_INTERVAL);

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("plugin caller %d").build());

  private final Clock clock;

  /** The watchdog's only source of time. */
  @FunctionalInterface
  public interface Clock {
    /** The time to charge to a thread that a check has found in a plugin's code. */
    Duration sinceLastCheck(Thread thread);
  }

  /** Work that tells {@code calls} of its calls into the plugin, and of its progress. */
  @FunctionalInterface
  public interface Work<T> {
    T run(PolicyCalls calls);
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

  public Watchdog(Clock clock) {
    this.clock = clock;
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
   * Returns what the work returns, and throws what it throws.
   *
   * @throws Hang if it spends the {@link #PATIENCE} in a plugin's code without a heartbeat
   */
  public <T> T call(Work<T> work) {
    Watch watch = new Watch();
    Future<T> result =
        THREADS.submit(
            () -> {
              watch.thread = Thread.currentThread();
              return work.run(watch);
            });
    Duration stalled = Duration.ZERO;
    while (true) {
      try {
        return requireNonNull(Uninterruptibles.getUninterruptibly(result, CHECK_INTERVAL));
      } catch (ExecutionException e) {
        Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
        throw new IllegalStateException(e);
      } catch (TimeoutException e) {
        Thread thread = watch.thread;
        if (watch.takeHeartbeat()) {
          stalled = Duration.ZERO;
        } else if (thread != null && watch.isInPolicy()) {
          // A stall outside the plugin, as on a slow disk, is not its fault.
          stalled = stalled.plus(clock.sinceLastCheck(thread));
          if (stalled.compareTo(PATIENCE) > 0) {
            Hang hang = Hang.at(thread.getStackTrace());
            watch.isAbandoned = true;
            // The interrupt ends WebAssembly at its next loop or call. Java may ignore it.
            result.cancel(true);
            throw hang;
          }
        }
      }
    }
  }

  /** What a watched thread tells the thread that checks on it. */
  private static final class Watch implements PolicyCalls {
    private static final int IN_POLICY = 16;
    private static final int HEARTBEAT = 17;

    /** Written at every event, so unused elements keep other threads off their cache line. */
    private final AtomicIntegerArray flags = new AtomicIntegerArray(34);

    private volatile @Nullable Thread thread;
    private volatile boolean isAbandoned;

    @Override
    public void enter() {
      flags.setOpaque(IN_POLICY, 1);
    }

    @Override
    public void leave() {
      flags.setOpaque(IN_POLICY, 0);
    }

    @Override
    public void heartbeat() {
      flags.setOpaque(HEARTBEAT, 1);
      if (isAbandoned) {
        throw new PolicyFailure("it came back too late");
      }
    }

    boolean isInPolicy() {
      return flags.get(IN_POLICY) == 1;
    }

    boolean takeHeartbeat() {
      return flags.getAndSet(HEARTBEAT, 0) == 1;
    }
  }
}
