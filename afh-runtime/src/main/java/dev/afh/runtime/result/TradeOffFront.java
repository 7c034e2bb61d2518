package dev.afh.runtime.result;

import dev.afh.runtime.metrics.Metric;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The policies that no other matches in both PDR and median channels, and beats in one. */
public final class TradeOffFront {
  private final Set<String> labels = new HashSet<>();

  public TradeOffFront(List<Results.Result> results) {
    Results.Result last = null;
    for (Results.Result result : Ranking.byPdr(results).candidates()) {
      if (last == null
          || channels(result) > channels(last)
          || (channels(result) == channels(last)
              && result.mean(Metric.PDR) == last.mean(Metric.PDR))) {
        labels.add(result.policy().label());
        last = result;
      }
    }
  }

  public boolean contains(Results.Result result) {
    return labels.contains(result.policy().label());
  }

  private static double channels(Results.Result result) {
    return result.mean(Metric.MEDIAN_CHANNELS);
  }
}
