package dev.afh.runtime.compare;

import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An experiment as plain data: all that its results need, besides the outcome of each run.
 *
 * @param version the release of afh that runs it
 * @param leftOut where a source lacks a measurement that a policy needs
 * @param illustration what only the HTML report needs; empty if there is to be none
 */
public record Plan(
    String version,
    List<SourceInfo> sources,
    List<PolicyInfo> policies,
    int seeds,
    long firstSeed,
    List<Results.Absence> leftOut,
    boolean isSweep,
    Optional<Illustration> illustration) {

  /** A policy on a source, by their places in the lists. */
  public record Pair(int source, int policy) {}

  /** With an invocation, it includes what a report needs. */
  static Plan of(Experiment experiment, Optional<Invocation> invocation) {
    List<Results.Absence> leftOut = new ArrayList<>();
    for (Case each : experiment.cases()) {
      for (Experiment.Point point : experiment.points()) {
        each.whyUnfitFor(point.policy())
            .ifPresent(
                reason -> leftOut.add(new Results.Absence(each.info(), describe(point), reason)));
      }
    }
    return new Plan(
        Version.CURRENT,
        experiment.sourceInfos(),
        experiment.points().stream().map(Plan::describe).toList(),
        experiment.seeds().count(),
        experiment.seeds().first(),
        leftOut,
        experiment.isSweep(),
        invocation.map(given -> Illustrator.of(experiment, given)));
  }

  /**
   * The pairs that run, in the order of the results. Run n is seed n mod seeds of pair n / seeds.
   */
  public List<Pair> pairs() {
    Set<List<String>> absent =
        leftOut.stream()
            .map(absence -> List.of(absence.source().name(), absence.policy().label()))
            .collect(Collectors.toSet());
    List<Pair> pairs = new ArrayList<>();
    for (int source = 0; source < sources.size(); source++) {
      for (int policy = 0; policy < policies.size(); policy++) {
        if (!absent.contains(List.of(sources.get(source).name(), policies.get(policy).label()))) {
          pairs.add(new Pair(source, policy));
        }
      }
    }
    return pairs;
  }

  public long runs() {
    return ((long) sources.size() * policies.size() - leftOut.size()) * seeds;
  }

  private static PolicyInfo describe(Experiment.Point point) {
    ConfiguredPolicy configured = point.policy().configured();
    return new PolicyInfo(
        point.policy().id(),
        point.policy().label(),
        configured.installed().origin().sha256(),
        configured.overrides(),
        configured.effective(),
        point.sweptLink());
  }
}
