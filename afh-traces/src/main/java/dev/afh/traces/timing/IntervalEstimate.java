package dev.afh.traces.timing;

import com.google.common.primitives.Longs;
import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;

/**
 * The time from one event to the next as a recording's clock shows it, and what follows from it.
 */
public final class IntervalEstimate {
  /** Fewer rows can look exact by chance. */
  private static final int MIN_ROWS_FOR_PROOF = 7;

  /** With a larger error, any time is near some multiple of 125 µs. */
  private static final double MAX_FINE_ERROR_MICROS = 25;

  private static final double CRYSTAL_ERROR = 100e-6;

  /** Each of two sleep clocks may be off by 500 ppm. */
  private static final double SLEEP_CLOCK_ERROR = 1000e-6;

  /** A recorder's clock may be an uncalibrated oscillator. */
  private static final double OSCILLATOR_ERROR = 0.015;

  /** The ratio of a stated interval and a measured one from which they disagree. */
  private static final double DISAGREEMENT = 1.2;

  /** Without a counter, missing events lengthen the steps, and only a wrong unit shows. */
  private static final double DISAGREEMENT_WITHOUT_COUNTER = 500;

  private final LineFit fit;
  private final long latenessMicros;
  private final double micros;
  private final long classicMicros;
  private final long fineMicros;

  IntervalEstimate(LineFit fit, long latenessMicros) {
    this.latenessMicros = latenessMicros;
    this.fit = fit;
    micros = fit.slopeMicros();
    classicMicros = Durations.micros(ConnectionTiming.nearestClassicInterval(micros));
    fineMicros = Durations.micros(ConnectionTiming.nearestFineInterval(micros));
  }

  /** The nearest interval that a connection can start with. */
  public long classicMicros() {
    return Longs.constrainToRange(
        classicMicros,
        ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS,
        ConnectionTiming.MAX_INTERVAL_MICROS);
  }

  /** Most links use a multiple of 1.25 ms, so another is taken only where the clock shows it. */
  public Duration interval() {
    boolean isFine =
        isShort()
            ? Math.abs(micros - classicMicros) > Math.min(fit.errorMicros(), micros / 10)
            : isProven()
                && fit.errorMicros() < MAX_FINE_ERROR_MICROS
                && isNear(fineMicros, CRYSTAL_ERROR)
                && !isNear(classicMicros, SLEEP_CLOCK_ERROR);
    return Durations.ofMicros(isFine ? fineMicros : classicMicros);
  }

  /** Whether a link can have it. Long intervals in too small a unit seldom hit a short one. */
  public boolean isPossible() {
    long interval = Durations.micros(interval());
    return ConnectionTiming.isInterval(interval)
        && (!isShort()
            || !isProven()
            || fit.scatterMicros() > micros / 2
            || isNear(interval, OSCILLATOR_ERROR));
  }

  /** Whether the stamps are a host's, of several events at once. */
  public boolean isBatched() {
    return fit.isBatched();
  }

  /** Without a counter, by how much the clock can lengthen a step with no event missing. */
  public long latenessMicros() {
    return latenessMicros;
  }

  /** Whether the stamps are far from those of a link at this interval. */
  public boolean contradicts(long intervalMicros) {
    double ratio = Math.max(micros / intervalMicros, intervalMicros / micros);
    return isProven()
        && ratio > (fit.steps().isCounted ? DISAGREEMENT : DISAGREEMENT_WITHOUT_COUNTER);
  }

  StampSteps numberedSteps() {
    return fit.steps();
  }

  /** Whether it is that of an interval, but for the odd missing event, which lengthens it. */
  boolean isOnGrid() {
    long interval = Durations.micros(interval());
    double allowance =
        Math.min(OSCILLATOR_ERROR * micros, 2.0 * ConnectionTiming.FINE_INTERVAL_UNIT_MICROS);
    return isNear(interval, SLEEP_CLOCK_ERROR)
        || (micros > interval && micros < interval + allowance);
  }

  private boolean isProven() {
    return fit.rows() >= MIN_ROWS_FOR_PROOF;
  }

  private boolean isShort() {
    return classicMicros < ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS;
  }

  private boolean isNear(long intervalMicros, double clockError) {
    return Math.abs(micros - intervalMicros) <= fit.errorMicros() + clockError * intervalMicros;
  }

  @Override
  public String toString() {
    return Durations.format(Durations.ofMicros(Math.round(micros)));
  }
}
