package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.list;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Verdict;
import java.util.Comparator;
import java.util.List;

/** The sentence of a verdict that names the policies under which the link drops. */
final class DropsText {
  private DropsText() {}

  /** Empty text if there are none. */
  static String of(List<Results.Result> results, Verdict verdict) {
    List<Results.Result> dropping =
        results.stream()
            .filter(result -> drops(result) > 0)
            // The best comes first, so that a long list never hides its drops.
            .sorted(
                Comparator.comparing(verdict::isBest)
                    .thenComparingDouble(DropsText::drops)
                    .reversed())
            .toList();
    if (dropping.isEmpty()) {
      return "";
    }
    return Text.format(
        "%s under %s, by %s; %s.",
        dropping.get(0).hasPeripherals() ? "Links drop" : "The link drops",
        list(dropping.stream().map(DropsText::withDrops).toList()),
        causes(dropping),
        dropping.get(0).estimate(Metric.AVAILABILITY).isPresent()
            ? "the time down counts as undelivered"
            : "these results are too old to be charged for that");
  }

  /** The sentence on a recorded link's own drops; empty text if it had none. */
  static String ofRecording(SourceInfo source, List<Results.Result> results) {
    long drops = Math.round(source.recorded().getOrDefault(Metric.LINK_DROPS, 0.0));
    if (drops == 0) {
      return "";
    }
    return "The recorded link dropped "
        + times(drops)
        + (results.stream().anyMatch(result -> drops(result) > 0)
            ? "."
            : ", and the loss on its channels does not explain that: look at its range, power and timing.");
  }

  private static String causes(List<Results.Result> dropping) {
    boolean hasInstants =
        dropping.stream().anyMatch(result -> result.exceeds(Metric.INSTANTS_PASSED, 0));
    boolean hasTimeouts =
        dropping.stream().anyMatch(result -> result.exceeds(Metric.SUPERVISION_TIMEOUTS, 0));
    String instant = "a map update that missed its instant";
    return !hasInstants
        ? "supervision timeout"
        : hasTimeouts ? "supervision timeout or " + instant : instant;
  }

  private static String withDrops(Results.Result result) {
    String runs = result.runs() == 1 ? "" : " in " + Text.count(result.runs(), "run");
    return result.label() + " (" + times(Math.round(drops(result) * result.runs())) + runs + ")";
  }

  private static String times(long count) {
    return count == 1 ? "once" : Text.count(count, "time");
  }

  /** The mean for a run. Journals of release 0.1.0 have only the two causes. */
  private static double drops(Results.Result result) {
    return result.estimate(Metric.LINK_DROPS).isPresent()
        ? result.mean(Metric.LINK_DROPS)
        : result.mean(Metric.INSTANTS_PASSED) + result.mean(Metric.SUPERVISION_TIMEOUTS);
  }
}
