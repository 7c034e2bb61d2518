package dev.afh.runtime.source.scenario.burst;

import dev.afh.runtime.settings.Phy;
import java.util.Arrays;
import java.util.Optional;

/**
 * How much of an interferer's power passes a receiver's channel filter.
 *
 * <p>The default skirt and the filter, a fourth-order Butterworth, are smooth stand-ins for the
 * tables of BabbleSim's modem BLE_simple. Up to 12 MHz from the centre of Wi-Fi, they pass the same
 * as those to within 1 dB.
 */
public final class Spectrum {
  /** Half of what the 52 subcarriers of 20 MHz Wi-Fi occupy. */
  public static final double WIFI_HALF_WIDTH_MHZ = 8.3;

  private static final double STEP_MHZ = 0.05;

  /** No channel is further than this from a centre between 2400 and 2500 MHz. */
  private static final int FURTHEST_STEP = 2000;

  /** The filter passes less than −60 dB beyond 8 MHz, which is taken as nothing. */
  private static final int FILTER_STEPS = 160;

  /** The power in each step from the centre outwards. Both sides add up to 1. */
  private final double[] density = new double[FURTHEST_STEP + FILTER_STEPS + 2];

  private final double[] filter = new double[FILTER_STEPS + 1];

  /**
   * A spectrum that is flat up to its half width.
   *
   * @param skirtMhz the distance in which the power beyond that halves. Without it, the power falls
   *     as Wi-Fi's does: by 10 dB at once, and by 1.8 dB times the square of the distance in MHz
   */
  public Spectrum(double halfWidthMhz, Optional<Double> skirtMhz, Phy phy) {
    double total = 0;
    for (int step = 0; step < density.length; step++) {
      double beyondMhz = step * STEP_MHZ - halfWidthMhz;
      if (beyondMhz < STEP_MHZ / 2) {
        density[step] = 1;
      } else if (skirtMhz.isPresent()) {
        density[step] = StrictMath.pow(0.5, beyondMhz / skirtMhz.get());
      } else {
        density[step] = StrictMath.pow(10, -1 - 0.18 * beyondMhz * beyondMhz);
      }
      total += (step == 0 ? 1 : 2) * density[step];
    }
    for (int step = 0; step < density.length; step++) {
      density[step] /= total;
    }
    // These give noise bandwidths of 2.57 and 1.38 MHz. The coded PHYs have the symbol rate of 1M.
    double cutoffMhz = phy == Phy.LE_2M ? 1.252 : 0.672;
    Arrays.setAll(filter, step -> 1 / (1 + StrictMath.pow(step * STEP_MHZ / cutoffMhz, 8)));
  }

  /** The share that a receiver hears, this far from the interferer's centre. */
  public double share(double offsetMhz) {
    int center = (int) Math.round(Math.abs(offsetMhz) / STEP_MHZ);
    double share = 0;
    for (int step = -FILTER_STEPS; step <= FILTER_STEPS; step++) {
      share += filter[Math.abs(step)] * density[Math.abs(center + step)];
    }
    return share;
  }
}
