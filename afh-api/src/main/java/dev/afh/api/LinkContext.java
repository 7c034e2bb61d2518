package dev.afh.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * What a policy may know about its connection. With the events, this is all that a policy should
 * read: a clock or a random source of its own makes runs unrepeatable.
 *
 * @param minChannels the floor: the fewest channels that a map may have
 * @param allowedChannels the channels that the operator has not blocked
 * @param interval the connection interval at the start; {@link ChannelSelector#onParameters}
 *     follows it
 * @param minUpdateSpacing the least time between two map updates
 * @param random this connection's own generator, seeded by the run
 */
public record LinkContext(
    int minChannels,
    ChannelMap allowedChannels,
    Duration interval,
    Duration minUpdateSpacing,
    RandomGenerator random) {

  /** Refuses a floor that the allowed channels cannot meet. */
  public LinkContext {
    Require.between("minChannels", minChannels, ChannelMap.MIN_CHANNELS, allowedChannels.size());
    requireNonNull(interval, "interval");
    requireNonNull(minUpdateSpacing, "minUpdateSpacing");
    requireNonNull(random, "random");
  }

  /** The floor for a policy with one of its own: the higher one, as far as the mask allows. */
  public int floor(int policyMinChannels) {
    return Math.min(Math.max(minChannels, policyMinChannels), allowedChannels.size());
  }
}
