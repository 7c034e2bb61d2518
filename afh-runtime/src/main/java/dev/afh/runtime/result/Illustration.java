package dev.afh.runtime.result;

import dev.afh.api.ChannelMap;
import java.util.List;
import java.util.Map;

/**
 * What only the HTML report needs of a comparison.
 *
 * @param bins into how many steps a run's time is cut, at most
 * @param interference each source's loss in the first run, as a packed {@link Raster}; empty text
 *     for one with peripherals
 * @param heard by the name of each source with peripherals, what those hear
 * @param command repeats the experiment
 * @param experimentText the file that the command names; may be empty
 */
public record Illustration(
    int bins,
    List<String> interference,
    Map<String, List<Heard>> heard,
    String command,
    String experimentText) {
  /** The most policies that a report draws over time, for one source. */
  public static final int MAX_POLICIES = 9;

  /** The characters that all of a report's rasters may have, which keeps it under 5 MB. */
  private static final long RASTER_BUDGET = 2_500_000;

  /** The most time steps of any picture. */
  public static final int MAX_BINS = 1200;

  /** A sweep keeps a picture of every setting, as the best is not known until the end. */
  private static final int MAX_SWEEP_BINS = 300;

  /** The most rows that a report's tables of peripherals have, for one source. */
  public static final int MAX_PERIPHERAL_ROWS = 128;

  /** About the characters of such a row, which come out of the rasters' budget. */
  private static final long ROW_CHARACTERS = 1300;

  /** The loss that some peripherals meet alike in the first run, as a packed {@link Raster}. */
  public record Heard(List<String> peripherals, String loss) {}

  /** The most time steps that fit into a report with so many pictures of the air in all. */
  public static int binsFor(List<SourceInfo> sources, int airs, int policies, boolean isSweep) {
    long rasters = airs + sources.size() * 2L * Math.min(MAX_POLICIES, policies);
    long rows =
        sources.stream()
            .mapToLong(
                source ->
                    Math.min(MAX_PERIPHERAL_ROWS, (long) source.peripherals().size() * policies))
            .sum();
    long budget = Math.max(RASTER_BUDGET / 5, RASTER_BUDGET - rows * ROW_CHARACTERS);
    long fitting = budget / rasters / ChannelMap.CHANNEL_COUNT;
    return (int) Math.max(1, Math.min(isSweep ? MAX_SWEEP_BINS : MAX_BINS, fitting));
  }
}
