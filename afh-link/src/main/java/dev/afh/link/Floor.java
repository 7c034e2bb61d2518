package dev.afh.link;

import dev.afh.api.ChannelMap;

/** The fewest channels that a map may have, and the one rule by which a smaller map is filled. */
public record Floor(int channels) {
  /**
   * Adds candidates until the map has reached the floor, or none is left: first those that the last
   * map sent has, which spares an update, and then the others, each from the lowest index.
   */
  public ChannelMap fill(ChannelMap map, ChannelMap candidates, ChannelMap sent) {
    return new ChannelMap(add(add(map.bits(), candidates.bits() & sent.bits()), candidates.bits()));
  }

  private long add(long map, long candidates) {
    long bits = map;
    for (long spare = candidates & ~bits;
        spare != 0 && Long.bitCount(bits) < channels;
        spare &= spare - 1) {
      bits |= Long.lowestOneBit(spare);
    }
    return bits;
  }
}
