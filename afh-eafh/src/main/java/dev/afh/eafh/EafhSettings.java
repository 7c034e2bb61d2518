package dev.afh.eafh;

import dev.afh.api.ChannelMap;
import dev.afh.api.Description;
import dev.afh.api.PdrWindow;
import dev.afh.api.Range;
import dev.afh.api.Require;
import java.time.Duration;

/** The settings of eAFH. The three presets are its three published versions. */
public record EafhSettings(
    @Description("packets in PDR_short, which excludes a channel")
        @Range(min = "2", max = "100", logarithmic = true)
        int shortWindow,
    @Description("packets in PDR_long, which delays its return")
        @Range(min = "2", max = "200", logarithmic = true)
        int longWindow,
    @Description("a channel is excluded below this PDR_short") @Range(min = "0.5", max = "0.99")
        double exclusionThreshold,
    @Description("D: the exclusion time, doubled by each loss in the long window")
        @Range(min = "100ms", max = "1m", logarithmic = true)
        Duration baseExclusion,
    @Description("weight of the neighbours' losses; 0 leaves U_stale alone")
        @Range(min = "0", max = "10")
        double alpha,
    @Description("a channel returns at this uncertainty")
        @Range(min = "0.1", max = "10", logarithmic = true)
        double inclusionThreshold,
    @Description("the policy's own floor; the link's holds if higher") @Range(min = "2", max = "20")
        int minChannels,
    @Description("what brings a channel back") Inclusion inclusion,
    @Description("the exclusion time with inclusion=timeout")
        @Range(min = "1s", max = "5m", logarithmic = true)
        Duration timeout) {

  /** What brings an excluded channel back, besides the floor. */
  public enum Inclusion {
    /** Its uncertainty reaching the threshold: eAFH proper. */
    UNCERTAINTY,
    /** A fixed time: the paper's ablation of informed exploration. */
    TIMEOUT,
    /** Nothing: the paper's study of the window size. */
    NEVER
  }

  /** The preprint. It gives no long window; 20 is the default noted in the firmware's header. */
  static final EafhSettings PAPER = version(15, 20, 0.90, 2, 2, 2);

  /** The DCOSS 2022 paper. */
  static final EafhSettings DCOSS = version(15, 20, 0.95, 2, 1, 2);

  /** The authors' Zephyr firmware, whose D is 400 events of 20 ms. */
  static final EafhSettings FIRMWARE = version(20, 25, 0.95, 8, 2, 10);

  /** Checks the ranges. */
  public EafhSettings {
    Require.between("short_window", shortWindow, 1, PdrWindow.MAX_SIZE);
    Require.between("long_window", longWindow, 1, PdrWindow.MAX_SIZE);
    Require.between("exclusion_threshold", exclusionThreshold, 0, 1);
    Require.between("base_exclusion", baseExclusion, Duration.ofMillis(1), Duration.ofDays(1));
    Require.between("alpha", alpha, 0, 1000);
    Require.between("inclusion_threshold", inclusionThreshold, 0.001, 1000);
    Require.between("min_channels", minChannels, ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
    Require.between("timeout", timeout, Duration.ofMillis(1), Duration.ofDays(1));
  }

  private static EafhSettings version(
      int shortWindow,
      int longWindow,
      double exclusionThreshold,
      int baseExclusionSeconds,
      double alpha,
      int minChannels) {
    return new EafhSettings(
        shortWindow,
        longWindow,
        exclusionThreshold,
        Duration.ofSeconds(baseExclusionSeconds),
        alpha,
        1,
        minChannels,
        Inclusion.UNCERTAINTY,
        Duration.ofSeconds(30));
  }
}
