package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

import java.util.stream.IntStream;

/**
 * How likely each shape is before any evidence. A shape is a plateau at one level, and on either
 * side a skirt that falls channel by channel until it ends.
 */
final class ShapePrior {
  /** The channels by which a plateau may reach beyond either end of the band. */
  static final int OVERHANG = 2;

  static final int MAX_WIDTH = CHANNEL_COUNT + 2 * OVERHANG;

  private static final double[] LEVEL = {0.15, 0.15, 0.15, 0.2, 0.35};

  /** By the number of levels that a skirt falls from one channel to the next. */
  private static final double[] FALL = {0, 0.45, 0.35, 0.04, 0.03};

  /** By level: what the possible falls leave over. */
  private static final double[] END = {0.13, 0.16, 0.2, 0.55, 1};

  /** The anchor can be any of a plateau's channels, so they divide its share among them. */
  private static final double[] WIDTH =
      IntStream.rangeClosed(1, MAX_WIDTH).mapToDouble(width -> share(width) / width).toArray();

  private ShapePrior() {}

  static double level(int level) {
    return LEVEL[level];
  }

  /** The weight of one placing of a plateau that is this many channels wide. */
  static double width(int channels) {
    return WIDTH[channels - 1];
  }

  /** The probability that a skirt at one level goes on at a lighter one. */
  static double fall(int from, int to) {
    return FALL[to - from];
  }

  /** The probability that a skirt at this level ends. */
  static double end(int level) {
    return END[level];
  }

  /** Any width can occur; those of narrow signals and of 20 and 40 MHz Wi-Fi are the likeliest. */
  private static double share(int width) {
    return switch (width) {
      case 1 -> 12;
      case 9, 10 -> 10;
      case 2, 3, 8, 19, 20 -> 3;
      default -> 0.5;
    };
  }
}
