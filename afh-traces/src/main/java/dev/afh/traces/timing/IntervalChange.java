package dev.afh.traces.timing;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Tells whether a link has left its interval, from the stamps of its next events. */
public final class IntervalChange {
  private static final int MIN_STEPS = 16;

  /** All but one of these must show the change. The later ones, clear of it, give its size. */
  private static final int FIRST_STEPS = 4;

  /** A host's stamps scatter, so their drift from the old interval must be this much larger. */
  private static final int DRIFT_OVER_SCATTER = 8;

  /** With fewer of the events stamped, the usual step may be due to those that are missing. */
  private static final double MIN_STAMPED_SHARE = 0.75;

  private IntervalChange() {}

  /** Half the distance to the next interval that a link with this one is likely to change to. */
  public static long smallestMicros(long intervalMicros) {
    boolean isShort = intervalMicros < ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS;
    return (isShort
            ? ConnectionTiming.FINE_INTERVAL_UNIT_MICROS
            : ConnectionTiming.INTERVAL_UNIT_MICROS)
        / 2;
  }

  /** The new interval, if from their very start these steps clearly do not keep to the old one. */
  public static Optional<IntervalEstimate> find(StampSteps steps, long oldMicros) {
    // The cheap tests come first, as every missed event and late stamp leads here.
    if (steps.micros.length < MIN_STEPS
        || !startsWith(steps, step -> Math.abs(step - oldMicros) >= smallestMicros(oldMicros))
        || keepsPace(steps, oldMicros)) {
      return Optional.empty();
    }
    return IntervalEstimator.estimate(steps)
        .filter(all -> rulesOut(all, oldMicros))
        .flatMap(all -> IntervalEstimator.estimate(steps.from(FIRST_STEPS)))
        .filter(IntervalEstimate::isPossible)
        .filter(
            later ->
                startsWith(
                    steps,
                    step ->
                        Math.abs(step - Durations.micros(later.interval()))
                            < Math.abs(step - oldMicros)));
  }

  /** Whether the mean step is the old interval. */
  private static boolean keepsPace(StampSteps steps, long oldMicros) {
    double drift = 0;
    double events = 0;
    for (int step = 0; step < steps.micros.length; step++) {
      if (steps.events[step] != StampSteps.BREAK) {
        drift += steps.micros[step] - steps.events[step] * oldMicros;
        events += steps.events[step];
      }
    }
    return Math.abs(drift) <= smallestMicros(oldMicros) * events;
  }

  private static boolean rulesOut(IntervalEstimate estimate, long oldMicros) {
    StampSteps steps = estimate.numberedSteps();
    LineFit whole = LineFit.of(steps, 1, LineFit.NO_BATCHES).orElse(null);
    if (whole == null) {
      return false;
    }
    double drift = Math.abs(whole.slopeMicros() - oldMicros) - smallestMicros(oldMicros);
    // Missing events lengthen batched steps. A shorter interval must leave the old one no room.
    boolean isNotLoss =
        whole.slopeMicros() > oldMicros
            ? !estimate.isBatched()
            : whole.micros() < (whole.rows() - 1) * oldMicros;
    return drift * whole.events() > DRIFT_OVER_SCATTER * whole.scatterMicros()
        && (steps.isCounted || (isNotLoss && whole.rows() >= MIN_STAMPED_SHARE * whole.events()));
  }

  private static boolean startsWith(StampSteps steps, DoublePredicate showsChange) {
    return IntStream.range(0, FIRST_STEPS)
            .mapToDouble(step -> (double) steps.micros[step] / Math.max(1, steps.events[step]))
            .filter(showsChange)
            .count()
        >= FIRST_STEPS - 1;
  }
}
