package dev.afh.runtime.report;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.afh.io.Text;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SafestPolicy;
import dev.afh.runtime.result.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The one sentence that covers the verdicts of several sources. */
public final class OverallText {
  private static final int MAX_WINNERS = 4;

  private OverallText() {}

  /** Empty for one source. */
  public static Optional<String> of(List<Verdict> verdicts) {
    if (verdicts.size() < 2) {
      return Optional.empty();
    }
    Map<String, Long> wins =
        verdicts.stream()
            .flatMap(verdict -> verdict.best().stream())
            .collect(groupingBy(Results.Result::label, LinkedHashMap::new, counting()));
    long named = wins.values().stream().mapToLong(Long::longValue).sum();
    long clear = verdicts.stream().filter(Verdict::isClear).count();
    long noHelp =
        verdicts.stream().filter(verdict -> verdict.outcome() == Verdict.Outcome.NO_HELP).count();
    long unknown = verdicts.size() - named - noHelp;

    List<String> parts = new ArrayList<>();
    if (wins.size() > MAX_WINNERS) {
      parts.add(wins.size() + " different policies are best on " + share(named, verdicts));
    } else {
      wins.entrySet().stream()
          .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
          .forEach(
              win -> parts.add(win.getKey() + " is best on " + share(win.getValue(), verdicts)));
    }
    if (noHelp > 0) {
      parts.add(
          "no policy helps on "
              + (noHelp < verdicts.size() ? noHelp : noHelp == 2 ? "either" : "any"));
    }
    if (unknown > 0) {
      parts.add(
          named + noHelp == 0 ? "none can tell which policy is best" : unknown + " cannot tell");
    }
    String doubt =
        clear == named
            ? ""
            : clear == 0 ? ", with no clear lead" : ", with a clear lead on " + clear;
    String advice =
        wins.isEmpty() || (wins.size() == 1 && noHelp == 0) ? "" : safestPolicy(verdicts);
    return Optional.of(
        "Of the " + verdicts.size() + " sources, " + Words.listAll(parts) + doubt + advice + ".");
  }

  private static String share(long count, List<Verdict> verdicts) {
    return count < verdicts.size() ? Long.toString(count) : count == 2 ? "both" : "all";
  }

  private static String safestPolicy(List<Verdict> verdicts) {
    List<Verdict> telling =
        verdicts.stream()
            .filter(verdict -> !verdict.source().cannotTell() && verdict.candidates().size() > 1)
            .toList();
    return SafestPolicy.over(telling)
        .map(one -> "; as one policy for all, " + one.label() + risk(one))
        .orElse("");
  }

  private static String risk(SafestPolicy one) {
    Verdict worst = one.worstSource();
    return one.shortfall() == 0
        ? " is never behind"
        : Text.format(
            " risks least: at worst it is %s behind, on %s",
            worst.criterion().describeGap(one.shortfall()), worst.source().name());
  }
}
