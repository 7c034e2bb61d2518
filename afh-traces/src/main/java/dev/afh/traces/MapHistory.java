package dev.afh.traces;

import dev.afh.api.ChannelMap;
import java.util.Optional;
import java.util.OptionalInt;

/** The channel maps of a recording, kept where they change. */
public final class MapHistory {
  private static final long UNKNOWN = -1;

  private final LongColumn firstRows = new LongColumn();
  private final LongColumn maps = new LongColumn();
  private long current = UNKNOWN;
  private long lastKnown = UNKNOWN;
  private int updates;

  MapHistory() {}

  void add(int row, Optional<ChannelMap> map) {
    long bits = map.isPresent() ? map.get().bits() : UNKNOWN;
    if (bits != current) {
      firstRows.add(row);
      maps.add(bits);
      current = bits;
    }
    if (bits != UNKNOWN) {
      // Where a recording begins mid-connection, it takes an update to show the first map. A single
      // row without one is just damaged.
      updates += lastKnown != bits && (lastKnown != UNKNOWN || row > 1) ? 1 : 0;
      lastKnown = bits;
    }
  }

  /** The entries that it keeps in memory. */
  int size() {
    return firstRows.size();
  }

  /** How often the map changed; empty if the recording holds no map. */
  public OptionalInt updates() {
    return lastKnown == UNKNOWN ? OptionalInt.empty() : OptionalInt.of(updates);
  }

  /** The first map that is known. */
  public Optional<ChannelMap> first() {
    return size() == 0 ? Optional.empty() : Optional.of(new ChannelMap(maps.get(0)));
  }

  /** The map in force at a row. */
  public Optional<ChannelMap> at(int row) {
    int low = -1;
    int high = firstRows.size();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (firstRows.get(middle) <= row) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low < 0 || maps.get(low) == UNKNOWN
        ? Optional.empty()
        : Optional.of(new ChannelMap(maps.get(low)));
  }
}
