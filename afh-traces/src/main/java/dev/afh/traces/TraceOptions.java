package dev.afh.traces;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * What the user says about a trace.
 *
 * @param layout the format of a text log, made from its template
 * @param connection which connection to take, or {@link #ALL}; the longest otherwise
 * @param assumedInterval for a trace without timestamps
 */
public record TraceOptions(
    Optional<TraceFormat> layout, Optional<String> connection, Duration assumedInterval) {
  public static final String ALL = "all";

  /** Whether all of these connections are wanted. One that is really called so comes first. */
  public boolean takesAll(Set<String> names) {
    return connection.filter(ALL::equalsIgnoreCase).isPresent()
        && names.stream().noneMatch(ALL::equalsIgnoreCase);
  }
}
