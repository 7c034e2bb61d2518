package dev.afh.runtime.settings;

import dev.afh.api.ChannelMap;
import java.util.stream.IntStream;

/** Where the 2.4 GHz Wi-Fi channels lie. */
public final class WifiChannels {
  public static final int FIRST = 1;
  public static final int LAST = 13;
  private static final int OVERLAP_MHZ = 11;

  private WifiChannels() {}

  public static int centerMhz(int wifiChannel) {
    return 2407 + 5 * wifiChannel;
  }

  /** The data channels within 11 MHz of the Wi-Fi channel's centre. */
  public static ChannelMap overlap(int wifiChannel) {
    return ChannelMap.of(
        IntStream.range(0, ChannelMap.CHANNEL_COUNT)
            .filter(
                channel ->
                    Math.abs(ChannelMap.frequencyMhz(channel) - centerMhz(wifiChannel))
                        <= OVERLAP_MHZ)
            .toArray());
  }
}
