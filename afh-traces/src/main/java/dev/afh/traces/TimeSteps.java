package dev.afh.traces;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What the times of a recording without a counter show. Under an exact clock the usual step is the
 * interval, and longer ones are missing events. Under a coarse clock the usual step is the clock's
 * own, and only the mean over many rows is the interval.
 */
final class TimeSteps {
  private static final int MAX_ROWS = 100_000;
  private static final int MIN_ROWS_FOR_MEAN = 30;
  private static final int STRETCH_ROWS = 200;

  /** Rows closer than half the shortest classic interval were stamped together. */
  private static final long SAME_STAMP_MICROS = ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS / 2;

  /** The tick of Windows' clock, which is a multiple of 125 µs by chance. */
  private static final double WINDOWS_TICK_MICROS = 15_625;

  /** A tick of the clock can double a step. What is longer still is a hole. */
  private static final double HOLE_STEPS = 2.5;

  /** The odd repeated row shortens the mean by less than this. */
  private static final double CLEARLY_SHORTER = 0.97;

  private static final double ON_GRID_MICROS = 100;

  private final LongColumn times;
  private final int rows;
  private final boolean isShort;
  private final double[] sortedSteps;
  private final double median;
  private final double usual;
  private final double mean;
  private final double[] sortedMeans;

  TimeSteps(LongColumn times) {
    this.times = times;
    rows = Math.min(times.size(), MAX_ROWS);
    Optional<Spacing> shortSpacing =
        Spacing.of(times, rows, row -> 1, Spacing.LONG_BLOCKS).filter(Spacing::isShort);
    isShort = shortSpacing.isPresent();
    double[] apart =
        stepsFrom(
            shortSpacing.map(spacing -> 1 + (long) spacing.micros() / 3).orElse(SAME_STAMP_MICROS));
    sortedSteps = apart.length > 0 ? apart : stepsFrom(1);
    median = median(sortedSteps).orElse(0);
    usual = Arrays.stream(sortedSteps).filter(this::isUsual).average().orElse(0);
    sortedMeans =
        rows < MIN_ROWS_FOR_MEAN || sortedSteps.length == 0 ? new double[0] : blockMeans();
    mean = median(sortedMeans).orElse(usual);
  }

  /** Empty if the time never advances. */
  Optional<Spacing> spacing() {
    if (sortedSteps.length == 0) {
      return Optional.empty();
    }
    Spacing byUsual = new Spacing(usual, usualMeans());
    boolean mayBeTick =
        Math.abs(Math.IEEEremainder(usual, 1000)) < ON_GRID_MICROS / 2
            || Math.abs(usual - WINDOWS_TICK_MICROS) < ON_GRID_MICROS;
    boolean onlyMeanIsOnGrid =
        !isShort
            && offGrid(usual) > ON_GRID_MICROS
            && offGrid(mean) < offGrid(usual)
            && (mayBeTick || !byUsual.isExactlyFine());
    boolean isCoarse = mean < CLEARLY_SHORTER * usual || onlyMeanIsOnGrid || isRoundedToDecimals();
    return Optional.of(isCoarse ? new Spacing(mean, sortedMeans) : byUsual);
  }

  /** The step of a clock that is too coarse to show events at this interval; 0 for a finer one. */
  long tickMicros(long intervalMicros) {
    double slack = Math.min(ConnectionTiming.INTERVAL_UNIT_MICROS / 2.0, intervalMicros / 12.0);
    boolean isCoarse =
        sortedSteps.length > 0
            && Math.abs(usual - intervalMicros) > slack
            && Math.abs(mean - intervalMicros) < intervalMicros / 10.0;
    return isCoarse ? (long) sortedSteps[sortedSteps.length / 20] : 0;
  }

  private boolean isUsual(double step) {
    return Math.abs(step - median) < median / 2;
  }

  /** The means of the usual steps, in blocks. */
  private double[] usualMeans() {
    double[] steps =
        IntStream.range(1, rows)
            .mapToDouble(row -> (double) step(row))
            .filter(this::isUsual)
            .toArray();
    int size = Math.max(1, steps.length / Spacing.BLOCKS);
    return IntStream.range(0, steps.length / size)
        .mapToDouble(block -> Arrays.stream(steps, block * size, (block + 1) * size).sum() / size)
        .sorted()
        .toArray();
  }

  private double[] stepsFrom(long shortest) {
    return IntStream.range(1, rows)
        .mapToDouble(row -> (double) step(row))
        .filter(step -> step >= shortest)
        .sorted()
        .toArray();
  }

  /** Each block runs from one advance of the clock to another, so that it holds whole ticks. */
  private double[] blockMeans() {
    int blockRows = Math.min(Spacing.MAX_BLOCK_ROWS, rows / Spacing.BLOCKS);
    DoubleStream.Builder means = DoubleStream.builder();
    boolean isAligned = false;
    long micros = 0;
    int steps = 0;
    for (int row = 1; row < rows; row++) {
      long step = step(row);
      if (Math.abs((double) step) > HOLE_STEPS * usual) {
        isAligned = false;
      } else if (!isAligned) {
        isAligned = step >= sortedSteps[0];
      } else {
        micros += step;
        steps++;
        if (steps >= blockRows && step >= sortedSteps[0] && micros > 0) {
          means.add((double) micros / steps);
          micros = 0;
          steps = 0;
        }
      }
    }
    return means.build().sorted().toArray();
  }

  /**
   * A step of 10 ms, 100 ms or 1 s may be an interval or the last decimal, and so may a short one.
   * Rounding keeps rows within a step of the mean's grid, which events missing at random do not.
   */
  private boolean isRoundedToDecimals() {
    if (!isShort
        && DoubleStream.of(1e4, 1e5, 1e6).noneMatch(decimal -> Math.abs(usual - decimal) < 1)) {
      return false;
    }
    long interval = Durations.micros(ConnectionTiming.nearestInterval(mean));
    int length = isShort ? Math.min(rows, STRETCH_ROWS) : STRETCH_ROWS;
    int stretches = rows / length;
    long regular =
        IntStream.range(0, stretches)
            .filter(
                stretch -> {
                  LongSummaryStatistics offsets =
                      IntStream.range(stretch * length, (stretch + 1) * length)
                          .mapToLong(row -> times.get(row) - row * interval)
                          .summaryStatistics();
                  return offsets.getMax() - offsets.getMin() <= usual;
                })
            .count();
    return 2 * regular > stretches;
  }

  private long step(int row) {
    return times.get(row) - times.get(row - 1);
  }

  private static double offGrid(double micros) {
    return Math.abs(Math.IEEEremainder(micros, (double) ConnectionTiming.INTERVAL_UNIT_MICROS));
  }

  private static OptionalDouble median(double[] sorted) {
    return sorted.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[(sorted.length - 1) / 2]);
  }
}
