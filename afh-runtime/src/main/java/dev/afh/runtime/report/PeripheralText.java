package dev.afh.runtime.report;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What is said of peripherals that share a radio and a map. For one link, nothing. */
final class PeripheralText {
  static final String LEGEND =
      "A policy's own row is of all peripherals together: it pools their packets, adds up goodput and link drops, and takes the mean of the rest. The worst peripheral is the one with the lowest delivered share.";

  private static final String RULE =
      "Overruled is the share of a peripheral's events on channels that its own policy did not want, but the one map kept. A peripheral is heard while the channels that it wants serve it better than the others, so one that is weak everywhere is not. Where those that are heard leave no room, the map is widened until none is worse off than on all channels.";

  private static final String SKIPPING =
      "Skipped is the share of a peripheral's events that the radio was too busy for. They are no loss, but they cost goodput and latency, and leave a policy fewer events to learn from.";

  /** Being overruled in fewer events than this is not worth a sentence. */
  private static final double NEGLIGIBLE_SHARE = 0.001;

  private PeripheralText() {}

  /** The sentences of a verdict on how each peripheral fares. */
  static String of(Verdict verdict) {
    return verdict
        .subject()
        .filter(Results.Result::hasPeripherals)
        .map(
            subject ->
                Words.sentences(
                    harm(verdict),
                    worst(verdict, subject),
                    weighing(verdict, subject),
                    skipping(subject)))
        .orElse("");
  }

  /** What explains the columns that these results have. */
  static List<String> notes(List<Results.Result> rows) {
    List<Column> columns = Column.of(rows);
    List<String> notes = new ArrayList<>();
    if (columns.contains(Column.SKIPPED)) {
      notes.add(SKIPPING);
    }
    if (columns.contains(Column.OVERRULED)) {
      notes.add(RULE);
    }
    return notes;
  }

  /** Of the peripheral that draws most, as a mean would be that of none. */
  static String ofCurrent(Verdict verdict, Results.Result best) {
    return above(best, Metric.PERIPHERAL_RADIO_UA, 0).keySet().stream()
        .findFirst()
        .map(
            name ->
                Text.format(
                    "The radio that draws most is that of %s: %s%s.",
                    name,
                    TrafficText.current(best.of(name)),
                    verdict
                        .baselineOf(best)
                        .filter(noAfh -> Column.CURRENT.adds(noAfh.of(name)))
                        .map(
                            noAfh ->
                                ", and "
                                    + TrafficText.current(noAfh.of(name))
                                    + " under "
                                    + noAfh.label())
                        .orElse("")))
        .orElse("");
  }

  private static String harm(Verdict verdict) {
    Map<String, Double> harmed = largestFirst(verdict.harmed());
    if (harmed.isEmpty()) {
      return "";
    }
    Results.Result best = verdict.best().orElseThrow();
    return Text.format(
        "Warning: %s leaves %s worse off than %s does, and that is beyond chance.",
        best.label(),
        list(harmed, loss -> "by " + verdict.criterion().describeGap(loss)),
        verdict.baselineOf(best).orElseThrow().label());
  }

  private static String worst(Verdict verdict, Results.Result subject) {
    return Text.format(
        "Under %s the worst peripheral is %s%s.",
        subject.label(),
        worst(subject),
        verdict
            .baselineOf(subject)
            .filter(noAfh -> !noAfh.isSameAs(subject))
            .map(noAfh -> "; under " + noAfh.label() + " it is " + worst(noAfh))
            .orElse(""));
  }

  private static String worst(Results.Result result) {
    String name = result.worstPeripheral().orElseThrow();
    return name
        + Column.DELIVERED
            .mean(result.of(name))
            .map(share -> ", which delivers " + percent(share))
            .orElse(", which never gets to send");
  }

  /** Under the verdict's subject, or else under the highest policy where it happened. */
  private static String weighing(Verdict verdict, Results.Result subject) {
    for (Results.Result result : Iterables.concat(List.of(subject), verdict.candidates())) {
      Map<String, Double> overruled = above(result, Metric.OVERRULED_SHARE, NEGLIGIBLE_SHARE);
      if (!overruled.isEmpty()) {
        return Text.format(
            "Under %s the peripherals wanted different channels and had to be weighed, so the one map overruled %s.",
            result.label(), list(overruled, share -> "in " + percent(share) + " of its events"));
      }
    }
    return "";
  }

  private static String skipping(Results.Result subject) {
    Map<String, Double> skipped = above(subject, Metric.SKIPPED_SHARE, 0);
    return skipped.isEmpty()
        ? ""
        : "The radio was too busy for all, and skipped events of "
            + list(skipped, PeripheralText::percent)
            + ".";
  }

  /** The peripherals whose mean is above a limit, with that mean, from the largest down. */
  private static Map<String, Double> above(Results.Result result, Metric metric, double limit) {
    return largestFirst(
        Maps.asMap(
            Sets.filter(
                result.peripherals().keySet(), name -> result.of(name).exceeds(metric, limit)),
            name -> result.of(name).mean(metric)));
  }

  private static Map<String, Double> largestFirst(Map<String, Double> figures) {
    return ImmutableMap.<String, Double>builder()
        .putAll(figures)
        .orderEntriesByValue(Comparator.reverseOrder())
        .buildOrThrow();
  }

  private static String list(Map<String, Double> figures, Function<Double, String> spell) {
    return Words.list(
        figures.entrySet().stream()
            .map(each -> each.getKey() + " (" + spell.apply(each.getValue()) + ")")
            .toList());
  }

  private static String percent(double share) {
    return share > 0 && share < 0.00005 ? "under 0.01%" : Text.format("%.2f%%", 100 * share);
  }
}
