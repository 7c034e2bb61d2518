package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Tests whether something happens to events on some channels more than on others, by Pearson's
 * chi-squared test. The statistic is summed over windows, so that the channels may change with
 * time.
 */
final class ChannelClustering {
  private static final double MAX_CHANCE = 1e-6;

  /**
   * The least standard deviation of the channels' rates, beyond chance, that is worth a warning.
   */
  private static final double MIN_SPREAD = 0.02;

  /** With fewer, the statistic does not follow its distribution. */
  private static final int MIN_CHANNEL_EVENTS = 5;

  private static final int MIN_WINDOW_CASES = 8;

  private final long windowEvents;
  private final long[] events = new long[ChannelMap.CHANNEL_COUNT];
  private final long[] cases = new long[ChannelMap.CHANNEL_COUNT];
  private long eventsInWindow;
  private long allEvents;
  private double statistic;
  private long degreesOfFreedom;
  private double excessVariance;

  ChannelClustering(long windowEvents) {
    this.windowEvents = windowEvents;
  }

  void add(int channel, boolean isCase) {
    events[channel]++;
    cases[channel] += isCase ? 1 : 0;
    allEvents++;
    if (++eventsInWindow == windowEvents) {
      closeWindow();
    }
  }

  /** Ask once, after the last event. */
  boolean isClustered() {
    closeWindow();
    return degreesOfFreedom > 0
        && excessVariance > MIN_SPREAD * MIN_SPREAD * allEvents
        && ChiSquaredDistribution.of((double) degreesOfFreedom).survivalProbability(statistic)
            < MAX_CHANCE;
  }

  private void closeWindow() {
    int[] channels =
        Arrays.stream(ChannelMap.ALL.channels())
            .filter(channel -> events[channel] >= MIN_CHANNEL_EVENTS)
            .toArray();
    long total = Arrays.stream(channels).mapToLong(channel -> events[channel]).sum();
    long totalCases = Arrays.stream(channels).mapToLong(channel -> cases[channel]).sum();
    if (Math.min(totalCases, total - totalCases) >= MIN_WINDOW_CASES) {
      double rate = (double) totalCases / total;
      double variance = rate * (1 - rate);
      double squares =
          Arrays.stream(channels)
              .mapToDouble(
                  channel -> Math.pow(cases[channel] - rate * events[channel], 2) / events[channel])
              .sum();
      statistic += squares / variance;
      degreesOfFreedom += channels.length - 1;
      excessVariance += squares - (channels.length - 1) * variance;
    }
    Arrays.fill(events, 0);
    Arrays.fill(cases, 0);
    eventsInWindow = 0;
  }
}
