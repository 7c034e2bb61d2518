package dev.afh.runtime.plugin;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Measurement;
import dev.afh.io.settings.SettingNames;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** A policy with its settings, under the label that the results give it. */
public record PolicyVariant(String label, ConfiguredPolicy configured) {
  public String id() {
    return configured.installed().id();
  }

  public boolean needs(Measurement measurement) {
    return configured.requiredMeasurements().contains(measurement);
  }

  /** The measurements that it needs beyond these, as a phrase; empty if it needs none. */
  public Optional<String> lacks(Set<Measurement> available) {
    String lacking =
        Arrays.stream(Measurement.values())
            .filter(measurement -> needs(measurement) && !available.contains(measurement))
            .map(SettingNames::of)
            .collect(joining(" and "));
    return lacking.isEmpty() ? Optional.empty() : Optional.of(lacking);
  }
}
