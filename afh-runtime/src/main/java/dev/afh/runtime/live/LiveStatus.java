package dev.afh.runtime.live;

import dev.afh.api.ChannelMap;
import java.time.Duration;
import java.util.List;

/**
 * A live run at one moment.
 *
 * @param recentLoss on each channel, over its last packets
 * @param waiting why the wanted map has not been sent; empty text if it has
 */
public record LiveStatus(
    Duration time,
    int connected,
    int peers,
    long transmitted,
    long acknowledged,
    long updates,
    long dropped,
    boolean hasPolicyFailed,
    List<Double> recentLoss,
    ChannelMap wanted,
    ChannelMap sent,
    ChannelMap active,
    String waiting) {}
