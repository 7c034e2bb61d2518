package dev.afh.runtime.result;

import static java.util.Objects.requireNonNull;

import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;

/**
 * What an experiment came to. Each source and policy has a result, has failed or was left out. In a
 * live run, a policy that failed also has its result until then.
 *
 * @param version the release of afh that ran it
 * @param failures where the policy threw, or returned no map
 * @param leftOut where a source lacks a measurement that a policy needs
 * @param illustration empty if no report was asked for
 */
public record Results(
    String version,
    List<SourceInfo> sources,
    List<PolicyInfo> policies,
    int seeds,
    long firstSeed,
    boolean isSweep,
    List<Result> results,
    List<Absence> failures,
    List<Absence> leftOut,
    Optional<Illustration> illustration) {

  /** Of a single run of one policy, with each peer as a source. */
  public static Results ofLiveRun(
      List<SourceInfo> peers,
      PolicyInfo policy,
      long seed,
      List<Result> results,
      List<Absence> failures) {
    return new Results(
        Version.CURRENT,
        peers,
        List.of(policy),
        1,
        seed,
        false,
        results,
        failures,
        List.of(),
        Optional.empty());
  }

  /**
   * One policy on one source.
   *
   * @param counters the policy's own
   * @param usage summed over the runs
   * @param picture of the first run, where a report is to be made
   * @param peripherals the metrics of each of the source's peripherals, by name and in order
   */
  public record Result(
      SourceInfo source,
      PolicyInfo policy,
      int runs,
      Map<Metric, Estimate> metrics,
      Map<String, Estimate> counters,
      MapUsage usage,
      Optional<RunPicture> picture,
      Map<String, Map<Metric, Estimate>> peripherals) {

    public String label() {
      return policy.label();
    }

    /** Whether the other, on the same source, is of the same policy and settings. */
    public boolean isSameAs(Result other) {
      return label().equals(other.label());
    }

    /** Whether its source has peripherals, so that its metrics are those of all together. */
    public boolean hasPeripherals() {
      return !peripherals.isEmpty();
    }

    /** The same with the metrics of one peripheral. */
    public Result of(String peripheral) {
      Map<Metric, Estimate> own = requireNonNull(peripherals.get(peripheral));
      return new Result(source, policy, runs, own, Map.of(), usage, Optional.empty(), Map.of());
    }

    /** Its peripherals by rising delivered share. One that never sent a packet comes first. */
    public List<String> worstFirst() {
      return peripherals.keySet().stream()
          .sorted(
              Comparator.comparingDouble(
                  name ->
                      of(name).estimate(Metric.DELIVERED_SHARE).map(Estimate::mean).orElse(-1.0)))
          .toList();
    }

    /** Empty for one link. */
    public Optional<String> worstPeripheral() {
      return worstFirst().stream().findFirst();
    }

    /** The median size of its map. */
    public double channels() {
      return mean(Metric.MEDIAN_CHANNELS);
    }

    /** Summed over the runs. */
    public long events() {
      return usage.events();
    }

    /** Empty where no run has the metric. */
    public Optional<Estimate> estimate(Metric metric) {
      return Optional.ofNullable(metrics.get(metric));
    }

    /** Whether it has a metric, with a mean above a limit. */
    public boolean exceeds(Metric metric, double limit) {
      return estimate(metric).filter(estimate -> estimate.mean() > limit).isPresent();
    }

    /** The mean of a metric that it must have. Every run has those of its maps and its overhead. */
    public double mean(Metric metric) {
      return estimate(metric).orElseThrow(() -> new NoSuchElementException(metric.key())).mean();
    }
  }

  /** A policy without a result on a source, and why. */
  public record Absence(SourceInfo source, PolicyInfo policy, String reason) {}

  /** One for each source, in order. */
  public List<Verdict> verdicts() {
    return sources.stream().map(source -> Verdict.on(this, source)).toList();
  }

  public boolean hasPeripherals() {
    return sources.stream().anyMatch(source -> !source.peripherals().isEmpty());
  }

  public List<Result> on(SourceInfo source) {
    return results.stream().filter(result -> result.source.name().equals(source.name())).toList();
  }

  public List<Absence> failuresOn(SourceInfo source) {
    return failures.stream().filter(each -> each.source.name().equals(source.name())).toList();
  }

  public List<Absence> leftOutOn(SourceInfo source) {
    return leftOut.stream().filter(each -> each.source.name().equals(source.name())).toList();
  }

  /** Whether a result ends early, because its policy failed. */
  boolean hasFailed(Result result) {
    return failuresOn(result.source).stream()
        .anyMatch(each -> each.policy.label().equals(result.label()));
  }
}
