package dev.afh.runtime.metrics;

import com.google.common.primitives.ImmutableLongArray;
import dev.afh.api.ChannelMap;

/** Counts a {@link MapUsage}. It does its work when the map changes, not in each event. */
final class MapUsageCounter {
  private final long[] eventsByMapSize = new long[ChannelMap.CHANNEL_COUNT + 1];
  private final long[] exclusions = new long[ChannelMap.CHANNEL_COUNT];
  private final long[] excludedMicros = new long[ChannelMap.CHANNEL_COUNT];
  private long activeBits;

  /** Channels that have been active and are not now. Blocked ones never are. */
  private long excludedBits;

  private long countedEvents;
  private long countedMicros;

  /** Notes the map of the event that has this many before it. */
  void add(ChannelMap active, long earlierEvents, long timeMicros) {
    if (active.bits() != activeBits) {
      countUpTo(earlierEvents, timeMicros);
      for (long dropped = activeBits & ~active.bits(); dropped != 0; dropped &= dropped - 1) {
        exclusions[Long.numberOfTrailingZeros(dropped)]++;
      }
      excludedBits = (excludedBits | activeBits) & ~active.bits();
      activeBits = active.bits();
    }
  }

  MapUsage usage(long events, long endMicros) {
    countUpTo(events, endMicros);
    return new MapUsage(
        ImmutableLongArray.copyOf(eventsByMapSize),
        ImmutableLongArray.copyOf(exclusions),
        ImmutableLongArray.copyOf(excludedMicros));
  }

  private void countUpTo(long events, long timeMicros) {
    eventsByMapSize[Long.bitCount(activeBits)] += events - countedEvents;
    for (long rest = excludedBits; rest != 0; rest &= rest - 1) {
      excludedMicros[Long.numberOfTrailingZeros(rest)] += timeMicros - countedMicros;
    }
    countedEvents = events;
    countedMicros = timeMicros;
  }
}
