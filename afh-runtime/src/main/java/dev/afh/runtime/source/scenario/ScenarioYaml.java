package dev.afh.runtime.source.scenario;

import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import dev.afh.io.Input;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads a scenario file. */
final class ScenarioYaml {
  private static final double DEFAULT_BACKGROUND_LOSS = 0.001;
  private static final List<String> KEYS =
      List.of(
          "format_version",
          "description",
          "duration",
          "background_loss",
          "crc_error_share",
          "interferers");

  private ScenarioYaml() {}

  static Scenario read(Input input, Warnings warnings) throws IOException {
    return read(Yaml.read(input, "a scenario", warnings).upToFormatVersion(1).allowing(KEYS));
  }

  static Scenario read(Mapping file) {
    List<Transmitter> interferers = new ArrayList<>();
    List<BurstTransmitter> bursts = new ArrayList<>();
    for (Node node : Values.list(file.require("interferers"))) {
      InterfererYaml interferer = new InterfererYaml(Mapping.of(node));
      if (interferer.hasBursts()) {
        bursts.add(interferer.withBursts());
      } else {
        interferers.add(interferer.withLoss());
      }
    }
    double background =
        file.find("background_loss")
            .map(node -> Values.number(node, 0, 1))
            .orElse(DEFAULT_BACKGROUND_LOSS);
    interferers.add(
        Transmitter.unheard(Interferer.steady(LossShape.flat(ChannelMap.ALL, background))));
    return new Scenario(
        file.find("description")
            .filter(node -> !(node instanceof Node.Scalar blank && blank.isEmpty()))
            .map(Values::text)
            .orElse("")
            .strip(),
        file.find("duration")
            .map(node -> Values.duration(node, Duration.ofMillis(1), Scenario.MAX_DURATION))
            .orElse(Scenario.DEFAULT_DURATION),
        file.find("crc_error_share").map(node -> Values.number(node, 0, 1)).orElse(0.0),
        List.copyOf(interferers),
        List.copyOf(bursts),
        Set.of(Measurement.CRC_ERRORS, Measurement.RX_TIMEOUT, Measurement.ENERGY));
  }
}
