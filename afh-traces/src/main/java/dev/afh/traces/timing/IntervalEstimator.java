package dev.afh.traces.timing;

import dev.afh.link.ConnectionTiming;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/**
 * Finds a connection interval from the stamps of a log's rows or a sniffer's events.
 *
 * <p>Events lie on a grid, and each stamp is somewhat late: by jitter, by rounding, or until its
 * batch is read. So the interval is the slope of a {@link LineFit}. Without a counter the events
 * are numbered in two ways, and the fits decide: either the usual step is one event and longer ones
 * hide missing events, or every row is the next event and the steps are the clock's.
 */
public final class IntervalEstimator {
  private static final int BLOCKS = 9;

  /** A coarse clock can double a step. One that is this many times the usual is a hole. */
  private static final double HOLE_STEPS = 2.5;

  /** The usual step is not exact enough to count the events in a longer hole. */
  private static final int MAX_COUNTED_STEPS = 8;

  /** The stamps that were seen need not include the latest that the clock can give. */
  private static final double LATENESS_MARGIN = 1.25;

  /** The tick of Windows' clock, which is a multiple of 125 µs by chance. */
  private static final double WINDOWS_TICK_MICROS = 15_625;

  private IntervalEstimator() {}

  /** Empty if the time does not advance often enough to tell. */
  public static Optional<IntervalEstimate> estimate(StampSteps steps) {
    // A few long blocks span any batches, and give a first idea of the interval.
    return LineFit.of(steps, LineFit.FEWEST, LineFit.NO_BATCHES)
        .flatMap(rough -> refine(steps, rough.slopeMicros()));
  }

  private static Optional<IntervalEstimate> refine(StampSteps steps, double roughMicros) {
    // Rows that are much closer than any likely interval were stamped together.
    long pause =
        (long)
            Math.ceil(
                Math.min(roughMicros / 3, ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS / 2.0));
    long[] pauses = Arrays.stream(steps.micros).filter(step -> step >= pause).sorted().toArray();
    boolean mayBeBatched = pauses.length < (1 - LineFit.MIN_BATCHED_SHARE) * steps.micros.length;
    long batchPause = mayBeBatched ? pause : LineFit.NO_BATCHES;
    if (steps.isCounted) {
      return LineFit.of(steps, BLOCKS, batchPause).map(fit -> new IntervalEstimate(fit, 0));
    } else if (pauses.length == 0) {
      return Optional.empty();
    }
    double hole = HOLE_STEPS * pauses[(pauses.length - 1) / 2];
    LineFit complete =
        LineFit.of(steps.numberedBy(step -> 1, hole), BLOCKS, batchPause).orElse(null);
    if (complete == null) {
      return Optional.empty();
    } else if (complete.isBatched()) {
      long longest = Arrays.stream(pauses).filter(step -> step <= hole).max().orElseThrow();
      return late(complete, (double) longest);
    }
    double usual = usualStep(pauses);
    LongUnaryOperator byUsualStep =
        step -> step < pause ? 0 : Math.max(1, Math.round(step / usual));
    return LineFit.of(
            steps.numberedBy(byUsualStep, MAX_COUNTED_STEPS * usual), BLOCKS, LineFit.NO_BATCHES)
        .filter(gapped -> gapped.scatterMicros() < complete.scatterMicros())
        .filter(gapped -> !stepsByTicks(gapped, complete))
        .map(gapped -> new IntervalEstimate(gapped, 0))
        .or(() -> late(complete, Math.min(complete.scatterMicros(), usual)));
  }

  private static Optional<IntervalEstimate> late(LineFit fit, double seenLatenessMicros) {
    return Optional.of(new IntervalEstimate(fit, Math.round(LATENESS_MARGIN * seenLatenessMicros)));
  }

  /** The mean of the steps that span one event, even if most events are missing. */
  private static double usualStep(long[] sorted) {
    long step = sorted[(sorted.length - 1) / 3];
    return Arrays.stream(sorted)
        .filter(other -> 2 * Math.abs(other - step) <= step)
        .average()
        .orElseThrow();
  }

  /** Whether the usual step is the clock's tick, so that the events between only seem missing. */
  private static boolean stepsByTicks(LineFit gapped, LineFit complete) {
    double step = gapped.slopeMicros();
    if (Math.abs(step - WINDOWS_TICK_MICROS)
        < ConnectionTiming.FINE_INTERVAL_UNIT_MICROS / 2.0 + gapped.errorMicros()) {
      return true;
    }
    // Events that go missing at random lead the rows astray by the root of their number. Ticks keep
    // them within one step, but so does a regular loss. So the step must also look like a tick.
    LineFit longer =
        LineFit.of(complete.steps(), LineFit.FEWEST, LineFit.NO_BATCHES).orElse(complete);
    double missingInBlock = (longer.slopeMicros() / step - 1) * longer.rows() / longer.blocks();
    boolean isEvenerThanChance = longer.scatterMicros() < step * Math.sqrt(missingInBlock) / 2;
    long tick = Math.round(step);
    boolean isDecimal = tick == 10_000 || tick == 100_000 || tick == 1_000_000;
    boolean looksLikeTick =
        tick % 1000 == 0 && (tick % ConnectionTiming.INTERVAL_UNIT_MICROS != 0 || isDecimal);
    return isEvenerThanChance && looksLikeTick && new IntervalEstimate(complete, 0).isOnGrid();
  }
}
