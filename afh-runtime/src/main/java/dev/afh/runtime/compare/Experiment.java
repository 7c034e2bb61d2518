package dev.afh.runtime.compare;

import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.SourceInfo;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to run, with every name resolved and every file read.
 *
 * @param cases one for each source, as the results describe it. In a sweep over link keys, these
 *     have the link that the points depart from, and only the points' own cases run
 */
public record Experiment(List<Case> cases, List<Point> points, Seeds seeds, boolean isSweep) {
  /**
   * One row of the results on each source.
   *
   * @param cases one for each source
   * @param sweptLink the link keys that set these cases apart, with their values
   */
  public record Point(
      PolicyVariant policy, List<Case> cases, Map<String, @Nullable Object> sweptLink) {}

  /** Every policy on every case. */
  public static Experiment of(List<Case> cases, List<PolicyVariant> policies, Seeds seeds) {
    return new Experiment(
        cases,
        policies.stream().map(policy -> new Point(policy, cases, Map.of())).toList(),
        seeds,
        false);
  }

  public List<PolicyVariant> policies() {
    return points.stream().map(Point::policy).toList();
  }

  public List<SourceInfo> sourceInfos() {
    return cases.stream().map(Case::info).toList();
  }
}
