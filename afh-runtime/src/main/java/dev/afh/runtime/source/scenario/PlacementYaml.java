package dev.afh.runtime.source.scenario;

import static dev.afh.runtime.source.scenario.InterfererKeys.is;
import static dev.afh.runtime.source.scenario.InterfererKeys.length;
import static dev.afh.runtime.source.scenario.InterfererKeys.refuseBeside;

import dev.afh.api.ChannelMap;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.WifiChannels;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Reads where in the band an interferer is. */
record PlacementYaml(Mapping keys, Shapes shapes, ClockChoice clock) {
  private static final int HIGHEST_WITH_ROOM_ABOVE = 9;
  private static final int LOWEST_WITH_ROOM_BELOW = 5;

  /** What an interferer does to each channel, which depends on whether it has a loss or bursts. */
  interface Shapes {
    /** On a channel that it hits in full. */
    double peak();

    double wifiHalfWidthMhz();

    /** The shape around any centre. */
    DoubleFunction<LossShape> band(double halfWidthMhz, Optional<Double> skirtMhz);
  }

  Interferer wifi() {
    if (keys.has("channel")) {
      refuseBeside(keys, "channel", "hop_every", "hop_channels");
      return Interferer.steady(wifiShape(wifiChannel(keys.require("channel"))));
    } else if (!keys.has("hop_every")) {
      throw keys.place().error("wifi needs a 'channel' (1 to 13), or 'hop_every' to hop");
    }
    List<Integer> channels =
        keys.find("hop_channels")
            .map(node -> Values.list(node).stream().map(PlacementYaml::wifiChannel).toList())
            .orElseGet(
                () ->
                    IntStream.rangeClosed(WifiChannels.FIRST, WifiChannels.LAST).boxed().toList());
    if (channels.isEmpty()) {
      throw keys.require("hop_channels")
          .place()
          .error("hop_channels is empty; list Wi-Fi channels from 1 to 13");
    }
    clock.addDwell(length(keys, "hop_every"));
    return new Hopping(channels.stream().map(this::wifiShape).toList(), length(keys, "hop_every"));
  }

  private LossShape wifiShape(int channel) {
    boolean isWide = is(keys, "width_mhz", "20", "40");
    if (!isWide && keys.has("secondary")) {
      throw keys.require("secondary")
          .place()
          .error("only 40 MHz Wi-Fi has a secondary channel; add 'width_mhz: 40'");
    }
    int centerMhz =
        WifiChannels.centerMhz(channel) + (isWide ? secondaryOffsetMhz(channel) / 2 : 0);
    return around(shapes.wifiHalfWidthMhz() + (isWide ? 10 : 0)).apply(centerMhz);
  }

  private int secondaryOffsetMhz(int channel) {
    boolean isBelow = keys.has("secondary") ? is(keys, "secondary", "above", "below") : channel > 7;
    if (isBelow ? channel < LOWEST_WITH_ROOM_BELOW : channel > HIGHEST_WITH_ROOM_ABOVE) {
      throw keys.require("secondary")
          .place()
          .error(
              "Wi-Fi channel "
                  + channel
                  + " has no room for a secondary channel there; 'above' takes channels 1 to 9, 'below' 5 to 13");
    }
    return isBelow ? -20 : 20;
  }

  Interferer band() {
    if (keys.has("channels")) {
      refuseBeside(
          keys,
          "channels",
          "center_mhz",
          "half_width_mhz",
          "skirt_mhz",
          "drift_to_mhz",
          "drift_time");
      return flat();
    } else if (!keys.has("center_mhz")) {
      throw keys.place().error("a band needs 'center_mhz' (2400 to 2500), or data 'channels'");
    }
    DoubleFunction<LossShape> band = around(1);
    double centerMhz = frequency("center_mhz");
    if (!keys.has("drift_to_mhz") && !keys.has("drift_time")) {
      return Interferer.steady(band.apply(centerMhz));
    }
    Drifting drifting =
        new Drifting(band, centerMhz, frequency("drift_to_mhz"), length(keys, "drift_time"));
    clock.addCycle(2 * drifting.oneWayMicros());
    return drifting;
  }

  private double frequency(String key) {
    return Values.number(keys.require(key), 2400, 2500);
  }

  Interferer flat() {
    return Interferer.steady(
        LossShape.flat(
            keys.find("channels").map(Values::channels).orElse(ChannelMap.ALL), shapes.peak()));
  }

  private DoubleFunction<LossShape> around(double defaultHalfWidthMhz) {
    return shapes.band(
        keys.find("half_width_mhz")
            .map(node -> Values.number(node, 0, 100))
            .orElse(defaultHalfWidthMhz),
        keys.find("skirt_mhz").map(node -> Values.number(node, 0, 100)));
  }

  private static int wifiChannel(Node node) {
    return Values.integer(node, WifiChannels.FIRST, WifiChannels.LAST);
  }
}
