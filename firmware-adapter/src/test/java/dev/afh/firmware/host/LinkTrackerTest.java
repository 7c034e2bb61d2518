package dev.afh.firmware.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.nordic.Nordic;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Link time, with a link of 4 s and one of 10 ms that joins just before its next event. */
class LinkTrackerTest {
  private static final int SLOW = 1;
  private static final int FAST = 2;

  private final LinkTracker tracker =
      new LinkTracker(
          PortContext.quiet(Nordic.VENDOR, () -> 0, event -> {}),
          new Classification(() -> 0),
          Duration.ZERO);

  @BeforeEach
  void connectBoth() {
    connect(SLOW, Duration.ofSeconds(4));
    report(SLOW, 0);
    connect(FAST, Duration.ofMillis(10));
    report(FAST, 0);
    report(SLOW, 1);
  }

  @Test
  void theFastLinkMovesItBetweenTheSlowOnesEvents() {
    IntStream.rangeClosed(1, 101).forEach(counter -> report(FAST, counter));
    assertThat(tracker.timeMicros()).isEqualTo(5_000_000);
  }

  @Test
  void reportsOutOfOrderDoNotPushItOnAndOn() {
    int counter = 0;
    for (int slow = 2; slow <= 100; slow++) {
      // Every other report of the slow link is two seconds late.
      while (counter < (slow - 1) * 400 + slow % 2 * 200) {
        report(FAST, ++counter);
      }
      report(SLOW, slow);
    }
    assertThat(tracker.timeMicros()).isBetween(400_000_000L, 404_000_000L);
  }

  private void connect(int handle, Duration interval) {
    Address peer = Address.parse("C0:00:00:00:00:0" + handle);
    tracker.onEvent(new Event.ConnectionComplete(Status.SUCCESS, handle, peer, interval, 0, true));
  }

  private void report(int handle, int counter) {
    tracker.onEvent(new Event.QosReport(handle, counter, 5, 1, 0, OptionalInt.of(0), false));
  }
}
