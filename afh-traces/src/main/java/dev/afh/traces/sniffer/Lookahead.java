package dev.afh.traces.sniffer;

import dev.afh.traces.timing.IntervalChange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Delays a connection's packets by some events, so that a change of interval that was not announced
 * is known before the events after it are numbered.
 */
final class Lookahead {
  static final int EVENTS = 64;

  private static final int MAX_PACKETS = 1024;

  private final Deque<Waiting> packets = new ArrayDeque<>();
  private final Deque<AirPacket> starts = new ArrayDeque<>();
  private final EventStarts newest = new EventStarts();

  private record Waiting(AirPacket packet, boolean isStart) {}

  /** Takes a packet, and passes on those that have waited long enough. */
  void add(AirPacket packet, Consumer<AirPacket> next) {
    boolean isStart = newest.isNextStart(packet);
    if (isStart) {
      starts.add(packet);
    }
    packets.add(new Waiting(packet, isStart));
    while (starts.size() > EVENTS || packets.size() > MAX_PACKETS) {
      passOn(next);
    }
  }

  void drain(Consumer<AirPacket> next) {
    while (!packets.isEmpty()) {
      passOn(next);
    }
  }

  /** The interval of the waiting events, if from this anchor on it clearly is not the given one. */
  Optional<Long> otherInterval(long anchorMicros, long intervalMicros) {
    // Most events are on time, and need no estimate.
    if (starts.isEmpty()
        || Math.abs(starts.element().timeMicros() - anchorMicros - intervalMicros)
            < IntervalChange.smallestMicros(intervalMicros)) {
      return Optional.empty();
    }
    return IntervalChange.find(EventStarts.steps(List.copyOf(starts)), intervalMicros)
        .map(
            found ->
                EventStarts.intervalMicros(found, packets.stream().map(Waiting::packet).toList()))
        .filter(found -> found != intervalMicros);
  }

  private void passOn(Consumer<AirPacket> next) {
    // It still counts as ahead while it closes the event before it.
    next.accept(packets.element().packet);
    if (packets.remove().isStart) {
      starts.remove();
    }
  }
}
