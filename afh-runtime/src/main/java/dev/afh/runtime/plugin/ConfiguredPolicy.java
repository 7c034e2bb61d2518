package dev.afh.runtime.plugin;

import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.Setting;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A policy with its settings chosen.
 *
 * @param given the settings as the user wrote them
 * @param overrides their values
 * @param effective all settings
 * @param selectors starts the selector of one connection
 */
public record ConfiguredPolicy(
    InstalledPolicy<?> installed,
    Mapping given,
    Map<String, @Nullable Object> overrides,
    Map<String, @Nullable Object> effective,
    Function<LinkContext, ChannelSelector> selectors) {

  /** The policy as {@code --policy} spells it. */
  public String spelling() {
    return installed.id() + (overrides.isEmpty() ? "" : ":" + Setting.assignments(overrides));
  }
}
