package dev.afh.runtime.compare;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.runtime.source.scenario.Scenarios;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * A built-in scenario, a scenario file or a loss table.
 *
 * @param place where it was named
 * @param duration of a run, unless that is the scenario's own
 */
record ScenarioSource(String name, Scenarios.Loaded loaded, Place place, Optional<Node> duration)
    implements LoneSource {
  @Override
  public Case on(Mapping linkKeys, Warnings warnings) {
    Case resolved = on(LinkKeys.read(linkKeys));
    if (resolved.link().packets().isPresent()) {
      LinkKeys.refuseEventModel(linkKeys, Text.quote(name) + " has bursts, and so");
    }
    return resolved;
  }

  @Override
  public Environment environment() {
    return loaded.scenario();
  }

  /** Bursts choose the packet model, whichever the link has. */
  Case on(LinkSettings link) {
    Scenario scenario = loaded.scenario();
    Duration length =
        duration
            .map(given -> Values.duration(given, link.interval(), Scenario.MAX_DURATION))
            .orElse(scenario.duration());
    if (length.compareTo(link.interval()) < 0) {
      throw place.error(
          "the scenario is shorter than one connection interval; give it a longer duration");
    }
    boolean hasBursts = !scenario.bursts().isEmpty();
    Optional<PacketSettings> packets =
        hasBursts ? link.packets().or(() -> Optional.of(PacketSettings.DEFAULTS)) : link.packets();
    // The last transmitter is the background, which beside bursts is too small to deserve a remark.
    Optional<MeasuredPackets> measured =
        packets
            .filter(unused -> !hasBursts || scenario.transmitters().size() > 1)
            .map(MeasuredPackets::byDefault);
    return new Case(
        new SourceInfo(
            name,
            SourceInfo.Kind.SIMULATED,
            place.checked(
                () -> link.withPackets(measured.map(MeasuredPackets::settings).or(() -> packets))),
            length,
            loaded.file(),
            new SourceDetails.Simulated(loaded.sha256(), measured.map(MeasuredPackets::statement)),
            Map.of()),
        scenario);
  }
}
