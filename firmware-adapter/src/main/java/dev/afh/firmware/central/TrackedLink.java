package dev.afh.firmware.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection, as its QoS reports show it: the unwrapped counter, link time and the active map.
 */
public final class TrackedLink {
  /** No event says when a map is live. Stacks put its instant six events after first sending it. */
  private static final int EVENTS_UNTIL_ACTIVE = 7;

  /** A counter this little behind the last is a stale report, not a gap of nearly 65,536. */
  private static final int STALE_EVENTS = 64;

  private static final int COUNTER_PERIOD = 65_536;

  private final Address peer;
  private final Deque<Update> updates = new ArrayDeque<>();
  private ChannelMap active;
  private long intervalMicros;
  private int latency;
  private long counter = -1;
  private long timeMicros;

  private record Update(ChannelMap map, long instant) {}

  public TrackedLink(Event.ConnectionComplete connection, ChannelMap map) {
    peer = connection.peer();
    active = map;
    setParameters(connection.interval(), connection.latency());
  }

  public Address peer() {
    return peer;
  }

  public long intervalMicros() {
    return intervalMicros;
  }

  public void setParameters(Duration interval, int newLatency) {
    intervalMicros = Durations.micros(interval);
    latency = newLatency;
  }

  public void expect(ChannelMap map) {
    // Of maps for one instant only the last counts, which also bounds the queue.
    updates.removeIf(update -> update.instant == counter + EVENTS_UNTIL_ACTIVE);
    updates.add(new Update(map, counter + EVENTS_UNTIL_ACTIVE));
  }

  boolean isUpdating() {
    return !updates.isEmpty();
  }

  /**
   * The report in link time; null if it repeats an earlier one.
   *
   * @param start gives the link time of the connection's first report
   */
  public LinkEvent.@Nullable Report track(
      Event.QosReport report, LongSupplier start, long nowNanos) {
    int step = 1;
    if (counter < 0) {
      counter = report.counter();
      timeMicros = start.getAsLong();
    } else {
      step = Math.floorMod(report.counter() - counter, COUNTER_PERIOD);
      if (step == 0 || step > COUNTER_PERIOD - STALE_EVENTS) {
        return null;
      }
      counter += step;
      timeMicros += step * intervalMicros;
    }
    while (!updates.isEmpty() && updates.element().instant <= counter) {
      active = updates.remove().map;
    }
    // With latency, a peripheral may be silent on purpose, so silence says nothing.
    boolean maySleep = latency > 0 && report.crcOk() + report.crcErrors() == 0;
    ConnectionEvent event =
        new ConnectionEvent(
            report.channel(),
            timeMicros,
            maySleep ? 0 : report.transmitted(),
            report.acknowledged(),
            active,
            OptionalInt.of(report.crcErrors()),
            Optional.of(report.rxTimeout() && !maySleep),
            OptionalInt.empty());
    return new LinkEvent.Report(
        peer, counter, step - 1, Durations.ofMicros(intervalMicros), event, nowNanos);
  }
}
