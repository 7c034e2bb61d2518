package dev.afh.runtime.result;

/**
 * How a recording's losses were estimated, and how far a replay of them can be trusted.
 *
 * @param caveat what the recording lacks, and how to make a better one; empty text if it is good
 * @param isCaveatWarned whether the recording's reader has warned of all that it lacks
 */
public record ReplayFit(String method, Rating rating, String caveat, boolean isCaveatWarned) {
  /** From the best to the worst. A poor recording cannot tell which policy is best. */
  public enum Rating {
    GOOD,
    FAIR,
    POOR
  }
}
