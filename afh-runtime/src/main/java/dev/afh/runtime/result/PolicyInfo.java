package dev.afh.runtime.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the results say about a configured policy. It is plain data, so it outlives the plugin. A
 * journal stores its components as they are.
 *
 * @param sha256 of its plugin
 * @param settings those that the user gave
 * @param link the link keys that a sweep varies, with the values of the cases that it ran on
 */
public record PolicyInfo(
    @JsonProperty("policy") String id,
    String label,
    String sha256,
    Map<String, @Nullable Object> settings,
    Map<String, @Nullable Object> effectiveSettings,
    Map<String, @Nullable Object> link) {

  /** The id of the built-in policy that knows the true loss. */
  public static final String ORACLE_ID = "oracle";

  /** The id of the policy that never adapts, against which AFH is said to help or not. */
  public static final String BASELINE_ID = "noafh";

  /** Whether it is an unattainable reference, which no verdict may call the best. */
  @JsonIgnore
  public boolean isReference() {
    return id.equals(ORACLE_ID);
  }
}
