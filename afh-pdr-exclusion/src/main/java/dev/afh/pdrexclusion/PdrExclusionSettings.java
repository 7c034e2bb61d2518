package dev.afh.pdrexclusion;

import dev.afh.api.ChannelMap;
import dev.afh.api.Description;
import dev.afh.api.PdrWindow;
import dev.afh.api.Range;
import dev.afh.api.Require;

/** The settings of PDR-Exclusion. */
public record PdrExclusionSettings(
    @Description("packets over which a channel is judged")
        @Range(min = "2", max = "100", logarithmic = true)
        int window,
    @Description("a channel is excluded below this PDR") @Range(min = "0.5", max = "0.99")
        double threshold,
    @Description("the policy's own floor; the link's holds if higher") @Range(min = "2", max = "20")
        int minChannels,
    @Description("whose statistics a reset clears") Reset reset) {

  /** The channels whose statistics are cleared when all channels are included again. */
  public enum Reset {
    /** Those that were excluded. */
    RETURNING,
    /** Every channel. */
    ALL
  }

  /** As the eAFH preprint describes it. */
  static final PdrExclusionSettings PAPER = new PdrExclusionSettings(30, 0.95, 2, Reset.RETURNING);

  /** As the DCOSS 2022 version of the eAFH paper describes it. */
  static final PdrExclusionSettings DCOSS = new PdrExclusionSettings(20, 0.95, 2, Reset.ALL);

  /** Checks the ranges. */
  public PdrExclusionSettings {
    Require.between("window", window, 1, PdrWindow.MAX_SIZE);
    Require.between("threshold", threshold, 0, 1);
    Require.between("min_channels", minChannels, ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
  }
}
