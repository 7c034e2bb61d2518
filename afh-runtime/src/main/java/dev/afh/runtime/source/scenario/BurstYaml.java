package dev.afh.runtime.source.scenario;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.source.scenario.burst.BurstTiming;
import dev.afh.runtime.source.scenario.burst.RandomTiming;
import dev.afh.runtime.source.scenario.burst.RegularTiming;
import dev.afh.runtime.source.scenario.burst.Spectrum;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** Reads the keys that an interferer with bursts has in place of {@code loss}. */
record BurstYaml(Mapping keys) {
  static final List<String> KEYS =
      List.of("duty", "burst", "back_to_back", "burst_timing", "sir_db");

  private static final double DEFAULT_SIR_DB = -10;
  private static final double LEAST_DUTY = 1e-6;

  BurstYaml {
    KEYS.stream().filter(keys::has).forEach(key -> InterfererKeys.refuseBeside(keys, key, "loss"));
    if (!keys.has("duty") || !keys.has("burst")) {
      throw keys.place()
          .error(
              "an interferer with bursts needs 'duty', the share of the time that it is on air,"
                  + " and 'burst', their mean length, such as 167us");
    }
  }

  double sirDb() {
    return keys.find("sir_db").map(node -> Values.number(node, -100, 100)).orElse(DEFAULT_SIR_DB);
  }

  BurstTiming timing() {
    double duty = Values.number(keys.require("duty"), LEAST_DUTY, 1);
    long burstMicros =
        Durations.micros(
            Values.duration(keys.require("burst"), Durations.ofMicros(10), Duration.ofSeconds(10)));
    Optional<Node> backToBack = keys.find("back_to_back");
    if (InterfererKeys.is(keys, "burst_timing", "random", "regular")) {
      if (backToBack.isPresent()) {
        throw backToBack
            .get()
            .place()
            .error("regular bursts are never back to back; remove back_to_back or burst_timing");
      }
      return new RegularTiming(duty, burstMicros);
    }
    double share = backToBack.map(node -> Values.number(node, 0, 1)).orElse(0.0);
    return backToBack
        .orElse(keys)
        .place()
        .checked(() -> new RandomTiming(duty, burstMicros, share));
  }

  /** Shapes whose values are the share of the power that a receiver of this PHY hears. */
  record HeardShares(Phy phy) implements PlacementYaml.Shapes {
    @Override
    public double peak() {
      return 1;
    }

    @Override
    public double wifiHalfWidthMhz() {
      return Spectrum.WIFI_HALF_WIDTH_MHZ;
    }

    @Override
    public DoubleFunction<LossShape> band(double halfWidthMhz, Optional<Double> skirtMhz) {
      Spectrum spectrum = new Spectrum(halfWidthMhz, skirtMhz, phy);
      return centerMhz -> {
        double[] shares = new double[ChannelMap.CHANNEL_COUNT];
        Arrays.setAll(
            shares, channel -> spectrum.share(ChannelMap.frequencyMhz(channel) - centerMhz));
        return channel -> shares[channel];
      };
    }
  }
}
