package dev.afh.spectrum;

import dev.afh.api.Description;
import dev.afh.api.Range;
import dev.afh.api.Require;

/** The two prices that the policy weighs lost packets against: a channel's and an update's. */
public record SpectrumSettings(
    @Description("how much more than the map's average a channel may lose and stay")
        @Range(min = "0.005", max = "0.3", logarithmic = true)
        double tolerance,
    @Description("the lost packets that a map update must save")
        @Range(min = "0.1", max = "30", logarithmic = true)
        double updateCost) {

  static final SpectrumSettings DEFAULTS = new SpectrumSettings(0.03, 1);

  /** Checks the ranges. */
  public SpectrumSettings {
    Require.between("tolerance", tolerance, 0.005, 0.5);
    Require.between("update_cost", updateCost, 0, 100);
  }
}
