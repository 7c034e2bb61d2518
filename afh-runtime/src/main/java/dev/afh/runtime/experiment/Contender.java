package dev.afh.runtime.experiment;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Measurement;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.settings.SettingNames;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** A configured policy under the label that the results give it. */
public record Contender(String label, ConfiguredPolicy policy) {
  public String id() {
    return policy.installed().id();
  }

  public boolean needs(Measurement measurement) {
    return policy.installed().requiredMeasurements().contains(measurement);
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
