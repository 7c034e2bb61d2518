package dev.afh.traces.sniffer;

import dev.afh.link.ConnectionTiming;

/**
 * A subrated link uses one event in {@code factor}, counted from a base event, and others only to
 * go on with data. The events between are not missing.
 */
record Subrating(int factor, long baseCounter) {
  static final Subrating NONE = new Subrating(1, 0);

  Subrating {
    baseCounter = Math.floorMod(baseCounter, factor);
  }

  static boolean isFactor(int factor) {
    return factor >= 1 && factor <= ConnectionTiming.MAX_SUBRATE_FACTOR;
  }

  /** As announced in an event, with the base event's 16 bits. */
  static Subrating of(int factor, int baseField, long now) {
    return new Subrating(factor, now + (short) (baseField - now));
  }

  boolean isDue(long counter) {
    return (counter - baseCounter) % factor == 0;
  }

  /** How many events were due between two others. */
  long dueBetween(long earlier, long later) {
    return Math.max(
        0,
        Math.floorDiv(later - 1 - baseCounter, factor)
            - Math.floorDiv(earlier - baseCounter, factor));
  }
}
