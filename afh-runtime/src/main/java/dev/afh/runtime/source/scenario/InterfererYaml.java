package dev.afh.runtime.source.scenario;

import static dev.afh.runtime.source.scenario.InterfererKeys.is;
import static dev.afh.runtime.source.scenario.InterfererKeys.refuseBeside;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.Phy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** Reads one interferer of a scenario file: its type, and whether it has a loss or bursts. */
final class InterfererYaml {
  private static final List<String> COMMON_KEYS =
      List.of(
          "type",
          "loss",
          "from",
          "until",
          "on_for",
          "off_for",
          "timing",
          "swell_every",
          "level_dbm",
          "heard_by");
  private static final int DEFAULT_LEVEL_DBM = -60;

  private enum Kind {
    WIFI(
        "channel",
        "hop_every",
        "hop_channels",
        "width_mhz",
        "secondary",
        "half_width_mhz",
        "skirt_mhz"),
    BAND("center_mhz", "half_width_mhz", "skirt_mhz", "drift_to_mhz", "drift_time", "channels"),
    BLE("channels"),
    ALL_CHANNELS;

    private final ImmutableList<String> ownKeys;

    Kind(String... ownKeys) {
      this.ownKeys = ImmutableList.copyOf(ownKeys);
    }

    List<String> keys() {
      // Another BLE link hops, so its packets are not on all of its channels at once.
      List<String> bursts = this == BLE ? List.of() : BurstYaml.KEYS;
      return Stream.of(COMMON_KEYS, ownKeys, bursts).flatMap(List::stream).toList();
    }
  }

  private final Mapping keys;
  private final Kind kind;

  InterfererYaml(Mapping keys) {
    if (!keys.has("type")) {
      keys.allowing(
          Arrays.stream(Kind.values()).flatMap(kind -> kind.keys().stream()).distinct().toList());
      throw keys.place().error("an interferer needs a 'type': wifi, band, ble or all_channels");
    }
    kind = Values.choice(keys.require("type"), Kind.values());
    this.keys = keys.allowing(kind.keys());
  }

  boolean hasBursts() {
    return BurstYaml.KEYS.stream().anyMatch(keys::has);
  }

  Transmitter withLoss() {
    Interferer interferer = interferer(new LossShapes(Values.number(keys.require("loss"), 0, 1)));
    return reachesCentral()
        ? new Transmitter(interferer, levelDbm().orElse(DEFAULT_LEVEL_DBM))
        : Transmitter.unheard(interferer);
  }

  BurstTransmitter withBursts() {
    BurstYaml bursts = new BurstYaml(keys);
    return new BurstTransmitter(
        Maps.toMap(List.of(Phy.values()), phy -> interferer(new BurstYaml.HeardShares(phy))),
        bursts.timing(),
        bursts.sirDb(),
        // Where no level is given, the default stands for the link's own.
        levelDbm().map(Integer::doubleValue).orElse(DEFAULT_LEVEL_DBM - bursts.sirDb()),
        reachesCentral());
  }

  private Interferer interferer(PlacementYaml.Shapes shapes) {
    ClockChoice clock = new ClockChoice();
    PlacementYaml placement = new PlacementYaml(keys, shapes, clock);
    Interferer always =
        switch (kind) {
          case WIFI -> placement.wifi();
          case BAND -> placement.band();
          case BLE, ALL_CHANNELS -> placement.flat();
        };
    return new ScheduleYaml(keys, clock).apply(always);
  }

  private boolean reachesCentral() {
    if (is(keys, "heard_by", "both", "peripheral")) {
      refuseBeside(keys, "heard_by", "level_dbm");
      return false;
    }
    return true;
  }

  private Optional<Integer> levelDbm() {
    return keys.find("level_dbm").map(node -> Values.integer(node, -127, 20));
  }

  private record LossShapes(double peak) implements PlacementYaml.Shapes {
    @Override
    public double wifiHalfWidthMhz() {
      return 9;
    }

    @Override
    public DoubleFunction<LossShape> band(double halfWidthMhz, Optional<Double> skirtMhz) {
      return centerMhz -> LossShape.band(centerMhz, halfWidthMhz, skirtMhz.orElse(1.0), peak);
    }
  }
}
