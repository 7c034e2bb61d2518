package dev.afh.runtime.loop;

import dev.afh.api.ChannelMap;

/** Holds a wanted map to the operator's mask and the floor. */
final class MapGuard {
  private final ChannelMap allowed;
  private final int floor;
  private long lastWantedBits;
  private long corrections;

  MapGuard(LinkSettings settings) {
    allowed = settings.allowedChannels();
    floor = settings.minChannels();
    lastWantedBits = allowed.bits();
  }

  /** Cuts the map to the mask, then fills it up to the floor, with active channels first. */
  ChannelMap correct(ChannelMap wanted, ChannelMap active) {
    boolean isNew = wanted.bits() != lastWantedBits;
    lastWantedBits = wanted.bits();
    if (allowed.containsAll(wanted) && wanted.size() >= floor) {
      return wanted;
    }
    if (isNew) {
      corrections++;
    }
    return fill(fill(wanted.intersection(allowed), active.intersection(allowed)), allowed);
  }

  /** The wanted maps that needed correcting. One that is wanted event after event counts once. */
  long corrections() {
    return corrections;
  }

  private ChannelMap fill(ChannelMap map, ChannelMap candidates) {
    long bits = map.bits();
    for (long spare = candidates.bits() & ~bits;
        spare != 0 && Long.bitCount(bits) < floor;
        spare &= spare - 1) {
      bits |= Long.lowestOneBit(spare);
    }
    return new ChannelMap(bits);
  }
}
