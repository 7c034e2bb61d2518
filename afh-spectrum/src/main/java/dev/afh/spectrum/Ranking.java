package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

import dev.afh.api.ChannelMap;
import dev.afh.api.LinkContext;
import java.util.stream.IntStream;

/**
 * Values maps by the expected loss of their channels. A map is worth {@code tolerance × ln(size) −
 * mean loss} in each event, so a channel belongs if it loses less than the mean plus the tolerance.
 */
final class Ranking {
  private static final double[] LOG_SIZE =
      IntStream.rangeClosed(0, CHANNEL_COUNT).mapToDouble(StrictMath::log).toArray();

  private final Explanation explanation;
  private final double tolerance;
  private final int floor;
  private final float[] losses = new float[CHANNEL_COUNT];

  /** The allowed channels, best first. */
  private final byte[] order;

  Ranking(Explanation explanation, double tolerance, LinkContext link) {
    this.explanation = explanation;
    this.tolerance = tolerance;
    floor = link.minChannels();
    int[] allowed = link.allowedChannels().channels();
    order = new byte[allowed.length];
    for (int place = 0; place < order.length; place++) {
      order[place] = (byte) allowed[place];
    }
  }

  /** Takes the present losses, and returns the most valuable map that keeps the floor. */
  ChannelMap rank() {
    explanation.predict(losses);
    sort();
    return best();
  }

  /** An insertion sort, since the order seldom changes much. */
  private void sort() {
    for (int next = 1; next < order.length; next++) {
      byte channel = order[next];
      int place = next;
      for (; place > 0 && losses[order[place - 1]] > losses[channel]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = channel;
    }
  }

  private ChannelMap best() {
    long bits = 0;
    long bestBits = 0;
    double sum = 0;
    double bestValue = Double.NEGATIVE_INFINITY;
    for (int size = 1; size <= order.length; size++) {
      bits |= 1L << order[size - 1];
      sum += losses[order[size - 1]];
      double value = value(size, sum);
      if (size >= floor && value > bestValue) {
        bestValue = value;
        bestBits = bits;
      }
    }
    return new ChannelMap(bestBits);
  }

  /** What the map is worth in each event, by the losses last ranked. */
  double value(ChannelMap map) {
    double sum = 0;
    for (long rest = map.bits(); rest != 0; rest &= rest - 1) {
      sum += losses[Long.numberOfTrailingZeros(rest)];
    }
    return value(map.size(), sum);
  }

  private double value(int size, double lossSum) {
    return tolerance * LOG_SIZE[size] - lossSum / size;
  }
}
