package dev.afh.runtime.experiment;

import dev.afh.runtime.simulation.Oracle;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the results say about a configured policy. It is plain data, so it outlives the plugin.
 *
 * @param sha256 of its plugin
 * @param settings those that the user gave
 * @param link the link settings that a sweep gave it
 */
public record ContenderInfo(
    String id,
    String label,
    String sha256,
    Map<String, @Nullable Object> settings,
    Map<String, @Nullable Object> effectiveSettings,
    Map<String, @Nullable Object> link) {

  /** Whether it is a yardstick, which no verdict may call the best. */
  public boolean isReference() {
    return id.equals(Oracle.ID);
  }
}
