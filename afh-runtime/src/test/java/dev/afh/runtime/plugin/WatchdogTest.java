package dev.afh.runtime.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WatchdogTest {
  private final Semaphore gate = new Semaphore(0);

  /** Its second check without a heartbeat finds a hang. */
  private final Watchdog impatient = new Watchdog(thread -> Watchdog.PATIENCE);

  @Test
  void itPassesOnWhatTheWorkReturnsOrThrows() {
    assertThat(Watchdog.REAL_TIME.<String>call(calls -> "done")).isEqualTo("done");
    Error error = new StackOverflowError();
    assertThatThrownBy(
            () ->
                Watchdog.REAL_TIME.call(
                    calls -> {
                      throw error;
                    }))
        .isSameAs(error);
  }

  @Test
  void workThatWasGivenUpOnEndsAtItsNextHeartbeat() {
    CompletableFuture<Void> late = new CompletableFuture<>();
    assertThatThrownBy(
            () ->
                impatient.call(
                    calls -> {
                      calls.enter();
                      gate.acquireUninterruptibly();
                      return late.completeAsync(
                          () -> {
                            calls.heartbeat();
                            return null;
                          },
                          Runnable::run);
                    }))
        .isInstanceOf(Watchdog.Hang.class)
        .hasMessage("it hung for 5 s");
    gate.release();
    assertThatThrownBy(late::join).hasRootCauseMessage("it came back too late");
  }

  @Test
  void aStallOutsideThePolicyIsNoHang() {
    String result =
        impatient.call(
            calls -> {
              calls.enter();
              calls.leave();
              Uninterruptibles.sleepUninterruptibly(Watchdog.CHECK_INTERVAL.multipliedBy(4));
              return "done";
            });
    assertThat(result).isEqualTo("done");
  }

  @Test
  void aHeartbeatRenewsThePatience() {
    Semaphore beaten = new Semaphore(0);
    AtomicInteger beats = new AtomicInteger();
    // Each check that charges the whole patience waits for the heartbeat that it has let through.
    Watchdog watchdog =
        new Watchdog(
            thread -> {
              gate.release();
              beaten.acquireUninterruptibly();
              return Watchdog.PATIENCE;
            });
    watchdog.call(
        calls -> {
          calls.enter();
          while (beats.get() < 3) {
            gate.acquireUninterruptibly();
            calls.heartbeat();
            if (beats.incrementAndGet() == 3) {
              calls.leave();
            }
            beaten.release();
          }
          return beats;
        });
    assertThat(beats).hasValue(3);
  }
}
