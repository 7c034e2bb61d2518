package dev.afh.runtime.plugin;

import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.metrics.TrueLoss;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A policy with its settings chosen.
 *
 * @param given the settings as the user wrote them
 * @param overrides their values
 * @param values all settings
 * @param requiredMeasurements what it cannot work without, under these settings
 * @param selectors starts the selector of one connection
 */
public record ConfiguredPolicy(
    InstalledPolicy<?> installed,
    Mapping given,
    Map<String, @Nullable Object> overrides,
    Map<String, @Nullable Object> values,
    Set<Measurement> requiredMeasurements,
    BiFunction<LinkContext, Optional<TrueLoss>, ChannelSelector> selectors) {

  /** Starts a selector on a link whose true loss nobody knows. */
  public ChannelSelector start(LinkContext link) {
    return selectors.apply(link, Optional.empty());
  }

  /** Starts a selector on a simulated link. */
  public ChannelSelector start(LinkContext link, TrueLoss truth) {
    return selectors.apply(link, Optional.of(truth));
  }

  /** All settings, but for internal ones that were not given. */
  public Map<String, @Nullable Object> effective() {
    return installed.shown(values, given::has);
  }

  /** The policy as {@code --policy} spells it. */
  public String spelling() {
    return installed.id() + (overrides.isEmpty() ? "" : ":" + Setting.assignments(overrides));
  }
}
