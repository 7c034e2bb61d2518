package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.SourceInfo;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes results of the runs' outcomes, in whatever order and from whichever thread they come. */
public final class ResultCollector {
  private final Plan plan;
  private final List<Cell> cells;

  public ResultCollector(Plan plan) {
    this.plan = plan;
    cells = plan.pairs().stream().map(Cell::new).toList();
  }

  /** A run that is added again counts once. */
  public void add(long run, RunOutcome outcome) {
    cells.get((int) (run / plan.seeds())).add((int) (run % plan.seeds()), outcome);
  }

  /** How many peripherals the outcome of a run must have. */
  public int peripheralsIn(long run) {
    return cells.get((int) (run / plan.seeds())).source.peripherals().size();
  }

  public Results results() {
    return new Results(
        plan.version(),
        plan.sources(),
        plan.policies(),
        plan.seeds(),
        plan.firstSeed(),
        plan.isSweep(),
        cells.stream().flatMap(cell -> cell.result().stream()).toList(),
        cells.stream().flatMap(cell -> cell.failure().stream()).toList(),
        plan.leftOut(),
        plan.illustration());
  }

  /** The runs of one policy on one source. If any fails, a mean of the rest would be too high. */
  private final class Cell {
    private final SourceInfo source;
    private final PolicyInfo policy;
    private final Map<Metric, double[]> metrics = new EnumMap<>(Metric.class);
    private final Map<String, double[]> counters = new TreeMap<>();
    private final Map<String, Map<Metric, double[]>> peripherals = new LinkedHashMap<>();
    private final BitSet inUsage = new BitSet(plan.seeds());
    private @Nullable MapUsage usage;
    private Optional<RunPicture> picture = Optional.empty();
    private int failedIndex = Integer.MAX_VALUE;
    private String reason = "";

    Cell(Plan.Pair pair) {
      source = plan.sources().get(pair.source());
      policy = plan.policies().get(pair.policy());
    }

    synchronized void add(int index, RunOutcome outcome) {
      if (outcome instanceof RunOutcome.Finished run) {
        put(metrics, index, run.metrics());
        for (int i = 0; i < run.peripherals().size(); i++) {
          put(
              peripherals.computeIfAbsent(
                  source.peripherals().get(i).name(), unused -> new EnumMap<>(Metric.class)),
              index,
              run.peripherals().get(i));
        }
        // A policy need not list a counter that is still zero.
        run.counters()
            .forEach(
                (name, count) ->
                    counters.computeIfAbsent(name, unused -> new double[plan.seeds()])[index] =
                        count.doubleValue());
        if (!inUsage.get(index)) {
          usage = usage == null ? run.usage() : usage.plus(run.usage());
          inUsage.set(index);
        }
        picture = picture.or(run::picture);
      } else if (outcome instanceof RunOutcome.Failed failed && index < failedIndex) {
        failedIndex = index;
        reason = "with seed " + (plan.firstSeed() + index) + ", " + failed.reason();
      }
    }

    private void put(Map<Metric, double[]> bySeed, int index, Map<Metric, Double> values) {
      values.forEach(
          (metric, value) -> bySeed.computeIfAbsent(metric, unused -> allAbsent())[index] = value);
    }

    private double[] allAbsent() {
      double[] values = new double[plan.seeds()];
      Arrays.fill(values, Estimate.ABSENT);
      return values;
    }

    synchronized Optional<Results.Absence> failure() {
      return reason.isEmpty()
          ? Optional.empty()
          : Optional.of(new Results.Absence(source, policy, reason));
    }

    synchronized Optional<Results.Result> result() {
      if (!reason.isEmpty()) {
        return Optional.empty();
      }
      return Optional.of(
          new Results.Result(
              source,
              policy,
              plan.seeds(),
              estimates(metrics),
              estimates(counters),
              requireNonNull(usage),
              picture,
              new LinkedHashMap<>(Maps.transformValues(peripherals, this::estimates))));
    }

    private <K> Map<K, Estimate> estimates(Map<K, double[]> bySeed) {
      return new TreeMap<>(
          Maps.transformValues(bySeed, values -> Estimate.of(values, source.drawsEnvironments())));
    }
  }
}
