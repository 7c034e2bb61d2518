package dev.afh.runtime.experiment;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Measurement;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.RecordBinder;
import dev.afh.runtime.settings.Setting;
import dev.afh.runtime.settings.SettingNames;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A configured policy under the label that the results give it.
 *
 * @param link the link settings that a sweep gives it
 */
public record Contender(String label, ConfiguredPolicy policy, Mapping link) {
  public Contender(String label, ConfiguredPolicy policy) {
    this(label, policy, Mapping.empty("link", Place.named(label)));
  }

  /** The link that it runs on, where a source has this one. */
  public LinkSettings on(LinkSettings base) {
    return link.entries().isEmpty() ? base : RecordBinder.override(base, link);
  }

  /** Its description, with its link settings spelled as they bind on {@code base}. */
  public ContenderInfo info(LinkSettings base) {
    Map<String, @Nullable Object> linkValues = new LinkedHashMap<>();
    link.entries()
        .forEach(
            entry -> linkValues.put(entry.name(), Setting.valuesOf(on(base)).get(entry.name())));
    return new ContenderInfo(
        id(),
        label,
        policy.installed().origin().sha256(),
        policy.overrides(),
        policy.effective(),
        linkValues);
  }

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
