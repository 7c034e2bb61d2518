package dev.afh.runtime.compare;

import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Steps;
import dev.afh.runtime.result.Version;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.medium.FirstTryLoss;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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

  /** With a recipe, it includes what a report needs. */
  static Plan of(Experiment experiment, Optional<Recipe> recipe) {
    List<Results.Absence> leftOut = new ArrayList<>();
    for (Source source : experiment.sources()) {
      for (PolicyVariant policy : experiment.policies()) {
        policy
            .lacks(source.environment().measurements())
            .map(lacking -> "it needs " + lacking + ", which this source lacks")
            .ifPresent(
                reason ->
                    leftOut.add(
                        new Results.Absence(
                            source.info(), describe(policy, source.link()), reason)));
      }
    }
    return new Plan(
        Version.CURRENT,
        experiment.sourceInfos(),
        experiment.policies().stream()
            .map(policy -> describe(policy, experiment.sources().get(0).link()))
            .toList(),
        experiment.seeds(),
        experiment.firstSeed(),
        leftOut,
        experiment.isSweep(),
        recipe.map(given -> illustrate(experiment, given)));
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

  /** With the link settings that a sweep gave it spelled as they bind on {@code base}. */
  private static PolicyInfo describe(PolicyVariant policy, LinkSettings base) {
    Map<String, @Nullable Object> bound = LinkKeys.values(policy.on(base));
    Map<String, @Nullable Object> link = new LinkedHashMap<>();
    policy.link().entries().forEach(entry -> link.put(entry.name(), bound.get(entry.name())));
    ConfiguredPolicy configured = policy.configured();
    return new PolicyInfo(
        policy.id(),
        policy.label(),
        configured.installed().origin().sha256(),
        configured.overrides(),
        configured.effective(),
        link);
  }

  private static Illustration illustrate(Experiment experiment, Recipe recipe) {
    int bins =
        Illustration.binsFor(
            experiment.sources().size(), experiment.policies().size(), experiment.isSweep());
    return new Illustration(
        bins,
        experiment.sources().stream()
            .map(
                source ->
                    Raster.interference(
                        Steps.of(source.info(), bins),
                        FirstTryLoss.of(
                            source.link(), source.environment().open(experiment.firstSeed())),
                        source.environment().gaps()))
            .toList(),
        recipe.command(),
        recipe.experimentText());
  }
}
