package dev.afh.runtime.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.Watchdog;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final Queue<String> delivered = new ConcurrentLinkedQueue<>();
  private final AtomicInteger deliveriesToFail = new AtomicInteger();

  /** Runs 50 jobs on four threads. An outcome is delivered as its number and its text. */
  private void run(LongFunction<String> job) {
    new Workers(4, (done, total) -> {})
        .run(
            50,
            new Workers.Jobs() {
              @Override
              public RunOutcome execute(long index, PolicyCalls calls) {
                return new RunOutcome.Failed(job.apply(index));
              }

              @Override
              public RunOutcome afterHang(long index, Watchdog.Hang hang) {
                throw hang;
              }

              @Override
              public void deliver(long index, RunOutcome outcome) {
                if (index == 7 && deliveriesToFail.getAndDecrement() > 0) {
                  throw new OutOfMemoryError();
                }
                delivered.add(index + " " + ((RunOutcome.Failed) outcome).reason());
              }
            });
  }

  @Test
  void aJobThatRanOutOfMemoryRunsAgainAloneAndIsDeliveredOnce() {
    AtomicInteger running = new AtomicInteger();
    AtomicInteger tries = new AtomicInteger();
    run(
        index -> {
          try {
            int beside = running.getAndIncrement();
            if (index == 7 && (tries.incrementAndGet() == 1 || beside > 0)) {
              throw new OutOfMemoryError();
            }
            return "done";
          } finally {
            running.decrementAndGet();
          }
        });
    assertThat(tries).hasValue(2);
    assertThatEachIsDoneOnce();
  }

  @Test
  void memoryThatRunsOutInADeliveryLosesNothing() {
    deliveriesToFail.set(1);
    run(index -> "done");
    assertThatEachIsDoneOnce();
  }

  @Test
  void memoryThatRunsOutAsJavaLinksAPolicysLambdaIsNotItsFault() {
    AtomicInteger tries = new AtomicInteger();
    run(
        index ->
            PolicyFailure.guard(
                "start()",
                () -> {
                  if (tries.incrementAndGet() == 1) {
                    throw new InternalError(new OutOfMemoryError());
                  }
                  return "done";
                }));
    assertThatEachIsDoneOnce();
  }

  private void assertThatEachIsDoneOnce() {
    assertThat(delivered)
        .containsExactlyInAnyOrderElementsOf(
            LongStream.range(0, 50).mapToObj(index -> index + " done").toList());
  }

  @Test
  void aPolicyThatRunsOutOfMemoryAloneTooFailsItsJob() {
    run(
        index ->
            index != 7
                ? "done"
                : PolicyFailure.guard(
                    "start()",
                    () -> {
                      throw new OutOfMemoryError();
                    }));
    assertThat(delivered)
        .hasSize(50)
        .filteredOn(line -> !line.endsWith("done"))
        .containsExactly("7 start() threw OutOfMemoryError");
  }

  @Test
  void memoryThatNoPolicyHasTakenEndsTheWork() {
    assertThatThrownBy(
            () ->
                run(
                    index -> {
                      throw new OutOfMemoryError();
                    }))
        .isInstanceOf(OutOfMemoryError.class);
    assertThat(delivered).isEmpty();
  }
}
