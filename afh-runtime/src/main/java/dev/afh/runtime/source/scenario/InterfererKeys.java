package dev.afh.runtime.source.scenario;

import dev.afh.api.Durations;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Values;
import java.util.List;

/** What the readers of an interferer's keys have in common. */
final class InterfererKeys {
  private InterfererKeys() {}

  /** Whether a key with two values has the one that is not its default. */
  static boolean is(Mapping keys, String key, String usual, String other) {
    return keys.find(key)
        .map(node -> Values.oneOf(node, key, List.of(usual, other)).equals(other))
        .orElse(false);
  }

  static long length(Mapping keys, String key) {
    return Durations.micros(
        Values.duration(keys.require(key), Durations.ofMicros(100), Scenario.MAX_DURATION));
  }

  static void refuseBeside(Mapping keys, String key, String... others) {
    for (String other : others) {
      if (keys.has(other)) {
        throw keys.require(other)
            .place()
            .error("'" + other + "' and '" + key + "' contradict each other; keep one");
      }
    }
  }
}
