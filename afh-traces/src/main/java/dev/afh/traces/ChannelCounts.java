package dev.afh.traces;

import java.util.Arrays;
import java.util.List;

/**
 * The value of a {@link Fact} that has a count for each data channel. The fact's text is then the
 * heading of its column.
 */
public record ChannelCounts(List<Long> counts) {
  public static ChannelCounts of(long[] counts) {
    return new ChannelCounts(Arrays.stream(counts).boxed().toList());
  }
}
