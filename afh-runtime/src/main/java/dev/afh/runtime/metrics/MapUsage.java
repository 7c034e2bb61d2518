package dev.afh.runtime.metrics;

import com.google.common.primitives.ImmutableLongArray;
import java.util.stream.IntStream;

/**
 * How a link used the channels. Sums over runs are usages too.
 *
 * @param eventsByMapSize the events at each size of the active map, 0 to 37
 * @param exclusions how often each channel was dropped from the active map
 * @param excludedMicros each channel's time out of the map after that, up to the end of the run
 */
public record MapUsage(
    ImmutableLongArray eventsByMapSize,
    ImmutableLongArray exclusions,
    ImmutableLongArray excludedMicros) {

  public MapUsage plus(MapUsage other) {
    return new MapUsage(
        sum(eventsByMapSize, other.eventsByMapSize),
        sum(exclusions, other.exclusions),
        sum(excludedMicros, other.excludedMicros));
  }

  public long events() {
    return eventsByMapSize.stream().sum();
  }

  /** The size of the map at a quantile of the events, from 0 to 1, rounding the rank down. */
  public int mapSize(double quantile) {
    long rank = (long) ((events() - 1) * quantile);
    int size = 0;
    for (long seen = eventsByMapSize.get(0); seen <= rank; seen += eventsByMapSize.get(size)) {
      size++;
    }
    return size;
  }

  double meanMapSize() {
    return (double)
            IntStream.range(0, eventsByMapSize.length())
                .mapToLong(size -> size * eventsByMapSize.get(size))
                .sum()
        / events();
  }

  private static ImmutableLongArray sum(ImmutableLongArray one, ImmutableLongArray other) {
    return ImmutableLongArray.copyOf(
        IntStream.range(0, one.length()).mapToLong(i -> one.get(i) + other.get(i)));
  }
}
