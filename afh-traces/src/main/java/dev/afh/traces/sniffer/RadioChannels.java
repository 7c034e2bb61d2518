package dev.afh.traces.sniffer;

/**
 * Converts between channel indices and RF channels. The latter count up the band, in which the
 * advertising channels are the 0th, 12th and 39th.
 */
final class RadioChannels {
  static final int LAST = 39;

  private RadioChannels() {}

  static int toIndex(int radioChannel) {
    return switch (radioChannel) {
      case 0 -> 37;
      case 12 -> 38;
      case 39 -> 39;
      default -> radioChannel - (radioChannel < 12 ? 1 : 2);
    };
  }

  static int fromIndex(int index) {
    return switch (index) {
      case 37 -> 0;
      case 38 -> 12;
      case 39 -> 39;
      default -> index + (index < 11 ? 1 : 2);
    };
  }
}
