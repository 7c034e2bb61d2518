package dev.afh.link;

import dev.afh.api.ChannelMap;
import java.util.stream.IntStream;

/** The Channel Selection Algorithms of the Core Specification, Vol 6, Part B, 4.5.8. */
public sealed interface ChannelSelection {

  /**
   * The channel of an event.
   *
   * @param event the event counter, unwrapped
   * @param used the channels of {@code map}, ascending
   */
  default int channel(long event, ChannelMap map, int[] used) {
    return channelOf(number(event), map, used);
  }

  /** The first step, which depends on no map. */
  int number(long event);

  /** The second, from that number. */
  int channelOf(int number, ChannelMap map, int[] used);

  /** Algorithm 1 or 2, with the hop or the access address that random bits give. */
  static ChannelSelection of(int algorithm, long bits) {
    return algorithm == 1
        ? new Algorithm1(5 + Math.floorMod(bits, 12))
        : Algorithm2.forAccessAddress((int) bits);
  }

  /** Algorithm #1, which steps by a fixed hop of 5 to 16. */
  record Algorithm1(int hopIncrement) implements ChannelSelection {
    @Override
    public int number(long event) {
      // It steps from 0 before the first event, and knows nothing of the 16-bit counter's wrap.
      return (int) ((event + 1) * hopIncrement % ChannelMap.CHANNEL_COUNT);
    }

    @Override
    public int channelOf(int unmapped, ChannelMap map, int[] used) {
      return map.contains(unmapped) ? unmapped : used[unmapped % used.length];
    }
  }

  /** Algorithm #2, which scrambles the event counter. */
  record Algorithm2(int channelIdentifier) implements ChannelSelection {
    /** Each byte with its bits in reverse. Computing that was a quarter of a simulation's time. */
    private static final int[] MIRRORED =
        IntStream.range(0, 256).map(bits -> Integer.reverse(bits) >>> 24).toArray();

    public static Algorithm2 forAccessAddress(int accessAddress) {
      return new Algorithm2(((accessAddress >>> 16) ^ accessAddress) & 0xFFFF);
    }

    @Override
    public int channelOf(int number, ChannelMap map, int[] used) {
      int unmapped = number % ChannelMap.CHANNEL_COUNT;
      int remapped = used[(used.length * number) >>> 16];
      // Whether a channel is used is a coin toss to the processor, so this picks without a branch.
      int isUsed = (int) (map.bits() >>> unmapped) & 1;
      return remapped + isUsed * (unmapped - remapped);
    }

    /** The specification's prn_e. */
    @Override
    public int number(long event) {
      int value = ((int) event & 0xFFFF) ^ channelIdentifier;
      for (int round = 0; round < 3; round++) {
        int mirroredBytes = MIRRORED[value & 0xFF] | (MIRRORED[(value >>> 8) & 0xFF] << 8);
        value = (17 * mirroredBytes + channelIdentifier) & 0xFFFF;
      }
      return value ^ channelIdentifier;
    }
  }
}
