package dev.afh.eafh;

import dev.afh.api.Durations;
import dev.afh.api.PdrWindow;

/**
 * The paper's uncertainty measure of an excluded channel c:
 *
 * <pre>
 * U_stale(c) = (t − t_exclusion(c)) / (D × 2^losses(c))            (1)
 * U_near(c)  = −(1 − (PDR_long(c−1) + PDR_long(c+1)) / 2)          (2)
 * U(c)       = U_stale(c) + α × U_near(c)                          (3)
 * </pre>
 *
 * <p>Where the preprint disagrees with itself:
 *
 * <ul>
 *   <li>U_near is negative, as in equation 2. Algorithm 1's positive term, times α = 2, would bring
 *       almost every channel back at once.
 *   <li>It reads PDR_long, as Algorithm 1 and the firmware do. Equation 2's PDR_short has just been
 *       reset on an excluded neighbour, and would see no band.
 *   <li>Time is in seconds, as in equation 1, and not in events, whose reports can go missing.
 * </ul>
 */
final class Uncertainty {
  /** Lets U = threshold count as reached when rounding has put the time a hair too late. */
  private static final double ROUNDING_ALLOWANCE = 1 - 1e-13;

  private final PdrWindow[] longWindows;
  private final double baseExclusionMicros;
  private final double alpha;
  private final double threshold;

  Uncertainty(EafhSettings settings, PdrWindow[] longWindows) {
    this.longWindows = longWindows;
    baseExclusionMicros = (double) Durations.micros(settings.baseExclusion());
    alpha = settings.alpha();
    threshold = settings.inclusionThreshold();
  }

  /** The time after its exclusion at which U(c) reaches the threshold: (3) solved for t. */
  double microsToThreshold(int channel) {
    double staleNeeded = threshold - alpha * near(channel);
    double backoffMicros = Math.scalb(baseExclusionMicros, longWindows[channel].losses());
    return Math.ceil(staleNeeded * backoffMicros * ROUNDING_ALLOWANCE);
  }

  /** U_near. Channels 0 and 36 have one neighbour. */
  private double near(int channel) {
    int below = channel == 0 ? channel + 1 : channel - 1;
    int above = channel == longWindows.length - 1 ? channel - 1 : channel + 1;
    return -(1 - (longWindows[below].pdr() + longWindows[above].pdr()) / 2);
  }
}
