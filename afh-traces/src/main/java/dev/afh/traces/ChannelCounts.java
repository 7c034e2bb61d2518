package dev.afh.traces;

import java.util.List;

/**
 * The value of a {@link Fact} that has a count for each data channel. The fact's text is then the
 * heading of its column.
 */
public record ChannelCounts(List<Long> counts) {}
