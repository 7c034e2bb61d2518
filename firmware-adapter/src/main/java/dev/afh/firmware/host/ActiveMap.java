package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the instants of a connection's maps. No event tells them, so it goes by the reported
 * channels: one that only the old or only the new map has shows which is active. Where the channels
 * fit both, a map is taken to be as late as the last was seen to be. {@link ChannelMap#NONE} stands
 * for an unknown map.
 *
 * <p>A link runs one update at a time, so beside a quicker link it falls behind. It is taken to go
 * on with the newest map. Zephyr's controller works through them all instead, so for as long as
 * that could take, a channel of any of them counts as active in the event that uses it.
 */
final class ActiveMap {
  /** Stacks put the instant six events after they first send a map, and add the latency. */
  private static final int LEAST_EVENTS = 7;

  /** A map may also wait behind a packet that is being retried, or another procedure. */
  private static final int SLACK_EVENTS = 16;

  /** The most maps that a controller is taken to queue for a link. */
  private static final int MOST_QUEUED = 32;

  private final Deque<Update> pending = new ArrayDeque<>();
  private ChannelMap active;
  private @Nullable Assumption assumption;
  private long lateEvents;
  private long lastCounter;

  /** The newest map, until the link is free for it. */
  private @Nullable Update waiting;

  /** The channels of the maps that a controller may have queued, and when it must be through. */
  private ChannelMap backlog = ChannelMap.NONE;

  private long backlogEnd = Long.MIN_VALUE;

  /**
   * A map that the controller accepted after the event {@code counter}.
   *
   * @param earliest the event of its instant, unless the controller is late
   * @param latest after this event, a channel outside it is the controller's fault
   */
  private record Update(ChannelMap map, long counter, long earliest, long latest) {
    Update putOffTo(long start) {
      return new Update(map, start, earliest + start - counter, latest + start - counter);
    }
  }

  /** An update that has been taken as done because it was due, and the map before it. */
  private record Assumption(Update update, ChannelMap before) {}

  ActiveMap(ChannelMap first) {
    active = first;
  }

  /** {@code isShared} tells whether the controller is the central of other links too. */
  void expect(ChannelMap map, long counter, int latency, int subrateFactor, boolean isShared) {
    long leastEvents = (LEAST_EVENTS + (long) latency) * subrateFactor;
    // Read strictly, the specification counts only the events in which the peripheral listens.
    long mostEvents = (LEAST_EVENTS * (latency + 1L) + SLACK_EVENTS) * subrateFactor;
    if (counter < backlogEnd || (isShared && isUpdating())) {
      addToBacklog(map, counter, mostEvents);
    }
    Update next = new Update(map, counter, counter + leastEvents, counter + mostEvents);
    lastCounter = counter;
    // Of maps between two events only the last counts, which also bounds the queue.
    pending.removeIf(update -> update.counter == counter);
    waiting = isShared ? next : null;
    if (!isShared) {
      pending.add(next);
    }
  }

  boolean isUpdating() {
    return !pending.isEmpty() || waiting != null;
  }

  /** The map of the next event that is reported. */
  ChannelMap at(long counter, int channel) {
    if (waiting != null && pending.isEmpty()) {
      if (!waiting.map.equals(active)) {
        pending.add(waiting.putOffTo(lastCounter));
      }
      waiting = null;
    }
    lastCounter = counter;
    if (excludes(active, channel)) {
      correct(counter, channel);
    }
    while (!pending.isEmpty()) {
      Update next = pending.element();
      if (counter < Math.min(next.earliest + lateEvents, next.latest)) {
        break;
      } else if (counter <= next.latest
          && active.contains(channel)
          && excludes(next.map, channel)) {
        lateEvents = counter + 1 - next.earliest;
        break;
      }
      assumption = new Assumption(pending.remove(), active);
      active = next.map;
    }
    return counter < backlogEnd && backlog.contains(channel) ? active.with(channel) : active;
  }

  private void addToBacklog(ChannelMap map, long counter, long mostEvents) {
    backlog = (counter < backlogEnd ? backlog : ChannelMap.NONE).union(active).union(map);
    pending.forEach(update -> backlog = backlog.union(update.map));
    backlog = waiting == null ? backlog : backlog.union(waiting.map);
    long start = Math.max(backlogEnd, counter + mostEvents);
    backlogEnd = Math.min(start + mostEvents, counter + MOST_QUEUED * mostEvents);
  }

  /** A channel outside the active map shows that a new map has come, or that the last has not. */
  private void correct(long counter, int channel) {
    if (pending.stream().anyMatch(update -> update.map.contains(channel))) {
      while (!active.contains(channel)) {
        Update arrived = pending.remove();
        lateEvents = Math.min(lateEvents, Math.max(0, counter - arrived.earliest));
        active = arrived.map;
      }
      assumption = null;
    } else if (assumption != null
        && counter <= assumption.update.latest
        && assumption.before.contains(channel)) {
      pending.addFirst(assumption.update);
      active = assumption.before;
      assumption = null;
    }
  }

  private static boolean excludes(ChannelMap map, int channel) {
    return !map.contains(channel) && !map.equals(ChannelMap.NONE);
  }
}
