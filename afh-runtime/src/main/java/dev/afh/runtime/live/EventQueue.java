package dev.afh.runtime.live;

import dev.afh.firmware.DroppingQueue;
import dev.afh.link.LinkEvent;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Link events on their way to the policy's thread. If it falls behind, measurements are dropped.
 */
final class EventQueue {
  /** Nearly eight seconds of eight connections at 7.5 ms. */
  private static final int CAPACITY = 8192;

  private final DroppingQueue<LinkEvent> queue = new DroppingQueue<>(CAPACITY);
  private final AtomicLong unhandled = new AtomicLong();
  private long discardedReports;

  /** Takes an event without ever waiting. */
  void offer(LinkEvent event) {
    unhandled.incrementAndGet();
    boolean isMeasurement = event instanceof LinkEvent.Report || event instanceof LinkEvent.Survey;
    if (!(isMeasurement ? queue.offer(event) : queue.offerEssential(event))) {
      unhandled.decrementAndGet();
    }
  }

  /** The next event, for which {@link #markHandled} must follow; null if none comes soon. */
  @Nullable LinkEvent poll() {
    return queue.poll(100, TimeUnit.MILLISECONDS);
  }

  void markHandled() {
    unhandled.decrementAndGet();
  }

  /** Whether every event has been handled. */
  boolean isIdle() {
    return unhandled.get() == 0;
  }

  void discardWaiting() {
    for (LinkEvent left : queue.drain()) {
      discardedReports += left instanceof LinkEvent.Report ? 1 : 0;
      markHandled();
    }
  }

  /** The reports and surveys that the policy was too slow for. */
  long dropped() {
    return queue.dropped() + discardedReports;
  }
}
