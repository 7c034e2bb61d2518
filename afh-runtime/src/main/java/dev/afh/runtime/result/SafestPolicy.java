package dev.afh.runtime.result;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The one policy for several sources: that whose largest shortfall from a source's highest score is
 * smallest.
 *
 * @param worstSource the verdict of the source where it has that shortfall
 */
public record SafestPolicy(String label, double shortfall, Verdict worstSource) {
  /** Of the policies that were judged on all of these sources; empty if there is none. */
  public static Optional<SafestPolicy> over(List<Verdict> verdicts) {
    Map<String, SafestPolicy> byLabel = new LinkedHashMap<>();
    Map<String, Integer> sources = new HashMap<>();
    for (Verdict verdict : verdicts) {
      for (Results.Result result : verdict.candidates()) {
        String label = result.label();
        sources.merge(label, 1, Integer::sum);
        byLabel.merge(
            label,
            new SafestPolicy(label, verdict.gap(verdict.candidates().get(0), result), verdict),
            (one, other) -> other.relativeShortfall() > one.relativeShortfall() ? other : one);
      }
    }
    return byLabel.values().stream()
        .filter(each -> sources.getOrDefault(each.label, 0) == verdicts.size())
        .min(Comparator.comparingDouble(SafestPolicy::relativeShortfall));
  }

  /** Sources may have different criteria, so shortfalls compare as multiples of the negligible. */
  private double relativeShortfall() {
    return shortfall / worstSource.criterion().negligible();
  }
}
