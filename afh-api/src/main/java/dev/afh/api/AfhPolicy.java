package dev.afh.api;

import java.util.Map;
import java.util.Set;

/**
 * A way to choose which data channels a connection uses.
 *
 * <p>Implementations are found by {@link java.util.ServiceLoader}: give yours a public constructor
 * without arguments and name it in {@code META-INF/services/dev.afh.api.AfhPolicy}. One instance
 * serves all connections, from several threads, so state belongs in the {@link ChannelSelector}.
 *
 * @param <C> the settings. Components are {@code snake_case} in YAML. The record checks itself in
 *     its constructor, throwing {@link IllegalArgumentException} with the allowed values; {@link
 *     Require} words that for ranges.
 */
public interface AfhPolicy<C extends Record> {

  /** The name that users type: lower-case letters, digits, {@code -} and {@code _}. */
  String id();

  /** One line for the list of policies. */
  String description();

  /** The settings that users override, key by key. */
  C defaults();

  /** Creates the selector of one connection. */
  ChannelSelector start(C settings, LinkContext link);

  /** Named alternatives to {@link #defaults()}, chosen with the setting {@code preset}. */
  default Map<String, C> presets() {
    return Map.of();
  }

  /** What the policy cannot work without. It is left out, by name, where a source lacks one. */
  default Set<Measurement> requiredMeasurements() {
    return Set.of();
  }

  /** What it cannot work without under these settings, where that depends on them. */
  default Set<Measurement> requiredMeasurements(C settings) {
    return requiredMeasurements();
  }
}
