package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.Standings;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.Metric;
import java.util.List;

/** Says in words which policies are best on a source, and whether the seeds bear that out. */
final class Answer {
  private static final int MAX_NAMED = 3;

  private Answer() {}

  static List<String> of(Standings standings) {
    if (standings.leader().isEmpty()) {
      return List.of();
    }
    Results.Result leader = standings.leader().get();
    Results.Result cheapest = standings.cheapest().orElseThrow();
    return List.of(
        Text.format(
            "Highest PDR: %s, %.2f%% on %.1f channels%s.",
            leader.contender().label(),
            100 * leader.mean(Metric.PDR),
            leader.mean(Metric.MEDIAN_CHANNELS),
            margin(standings, leader)),
        Text.format(
            "Least overhead: %s, %.2f%%.",
            cheapest.contender().label(), 100 * cheapest.mean(Metric.TOTAL_OVERHEAD)));
  }

  private static String margin(Standings standings, Results.Result leader) {
    List<Results.Result> level = standings.levelWithLeader();
    if (standings.ranked().stream().filter(result -> !result.contender().isReference()).count()
        == 1) {
      return "";
    } else if (leader.runs() == 1) {
      return "; one run cannot show that the lead is real";
    } else if (level.isEmpty()) {
      return "; its lead over each other policy is real";
    }
    return "; these seeds cannot tell it from "
        + (level.size() > MAX_NAMED
            ? level.size() + " others"
            : level.stream().map(result -> result.contender().label()).collect(joining(" or ")));
  }
}
