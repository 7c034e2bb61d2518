package dev.afh.traces;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;

/**
 * The time from one event to the next as a recording's clock shows it, and how steady that is.
 * Timestamps can be coarse or batched, so rows are averaged in blocks.
 */
final class Spacing {
  static final int MAX_BLOCK_ROWS = 2048;
  static final int BLOCKS = 9;

  /** The fewest blocks whose median passes over a hole. */
  static final int LONG_BLOCKS = 3;

  /** Longer steps may hide a restart, or a wrap of the counter. */
  private static final long MAX_STEP_EVENTS = 1000;

  private static final long MAX_STEP_MICROS = 400_000_000;

  private static final double EXACT_MICROS = 5;
  private static final double CRYSTAL_ERROR = 100e-6;

  /** Each of two sleep clocks may be off by 500 ppm. */
  private static final double SLEEP_CLOCK_ERROR = 1000e-6;

  /** A recorder's clock may be an uncalibrated oscillator. */
  private static final double OSCILLATOR_ERROR = 0.015;

  private final double micros;
  private final boolean hasEnoughBlocks;

  /** The blocks' means in order, without the lowest and the highest eighth. */
  private final double[] middle;

  Spacing(double micros, double[] sortedMeans) {
    this.micros = micros;
    int count = sortedMeans.length;
    hasEnoughBlocks = count >= BLOCKS - 2;
    middle =
        count == 0
            ? new double[] {micros}
            : Arrays.copyOfRange(sortedMeans, count / 8, count - count / 8);
  }

  /**
   * The median over blocks of the first rows; empty if the time never advances.
   *
   * @param events the events from the row before to a row
   */
  static Optional<Spacing> of(LongColumn times, int rows, IntToLongFunction events, int blocks) {
    int blockRows = Math.max(1, Math.min(MAX_BLOCK_ROWS, rows / blocks));
    DoubleStream.Builder means = DoubleStream.builder();
    long blockMicros = 0;
    long blockEvents = 0;
    int lastEnd = 0;
    for (int row = 1; row < rows; row++) {
      long stepMicros = times.get(row) - times.get(row - 1);
      long stepEvents = events.applyAsLong(row);
      if (Math.abs(stepEvents) <= MAX_STEP_EVENTS && Math.abs(stepMicros) <= MAX_STEP_MICROS) {
        blockMicros += stepMicros;
        blockEvents += stepEvents;
      }
      // A block ends where the clock advances, so that it holds whole ticks.
      if ((row - lastEnd >= blockRows && stepMicros != 0) || row == rows - 1) {
        if (blockMicros > 0 && blockEvents > 0) {
          means.add((double) blockMicros / blockEvents);
        }
        blockMicros = 0;
        blockEvents = 0;
        lastEnd = row;
      }
    }
    double[] sorted = means.build().sorted().toArray();
    return sorted.length == 0
        ? Optional.empty()
        : Optional.of(new Spacing(sorted[(sorted.length - 1) / 2], sorted));
  }

  double micros() {
    return micros;
  }

  boolean hasEnoughBlocks() {
    return hasEnoughBlocks;
  }

  /** Whether it is too short to stand for 7.5 ms. */
  boolean isShort() {
    return classicMicros() < ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS;
  }

  /** Whether it is steadily a multiple of 125 µs, and not one of 1.25 ms on a drifting clock. */
  boolean isExactlyFine() {
    long fine = fineMicros(micros);
    double mean = Arrays.stream(middle).average().orElseThrow();
    return hasEnoughBlocks
        && Arrays.stream(middle).allMatch(block -> fineMicros(block) == fine)
        && Math.abs(mean - fine) <= EXACT_MICROS + CRYSTAL_ERROR * fine
        && Math.abs(fine - classicMicros()) > SLEEP_CLOCK_ERROR * fine;
  }

  /** Most links use a multiple of 1.25 ms, so another is taken only where the clock shows it. */
  Duration interval() {
    boolean mayBeClassic =
        !isShort() || Math.abs(micros - classicMicros()) <= Math.min(spread() / 2, micros / 10);
    return Durations.ofMicros(
        mayBeClassic && !isExactlyFine() ? classicMicros() : fineMicros(micros));
  }

  /** Whether a link can have it. Long intervals in too small a unit seldom hit a short one. */
  boolean isPossible() {
    long interval = Durations.micros(interval());
    boolean missesEveryShortInterval =
        isShort()
            && hasEnoughBlocks
            && Math.abs(micros - interval) > OSCILLATOR_ERROR * micros + spread();
    return interval >= ConnectionTiming.MIN_INTERVAL_MICROS
        && interval <= ConnectionTiming.MAX_INTERVAL_MICROS
        && !missesEveryShortInterval;
  }

  private double spread() {
    return middle[middle.length - 1] - middle[0];
  }

  private long classicMicros() {
    return Durations.micros(ConnectionTiming.nearestClassicInterval(micros));
  }

  private static long fineMicros(double micros) {
    return Durations.micros(ConnectionTiming.nearestFineInterval(micros));
  }

  @Override
  public String toString() {
    return Durations.format(Durations.ofMicros(Math.round(micros)));
  }
}
