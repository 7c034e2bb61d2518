package dev.afh.runtime.source.replay.fit;

import dev.afh.runtime.central.RandomStream;
import org.apache.commons.statistics.distribution.BetaDistribution;

/** The random choices of one fit or draw, in sequence. */
final class RandomDraws {
  private final RandomStream stream;
  private long count;

  RandomDraws(RandomStream stream) {
    this.stream = stream;
  }

  /** An index below {@code size}, in proportion to its weight. */
  int pick(double[] weights, int size) {
    double rest = stream.uniform(count++) * sum(weights, size);
    int index = 0;
    while (index < size - 1 && (rest -= weights[index]) >= 0) {
      index++;
    }
    return index;
  }

  /** The total of the first {@code size} weights. */
  static double sum(double[] weights, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += weights[i];
    }
    return sum;
  }

  /** A loss rate, given counts and Jeffreys' prior. */
  double rate(int tries, int losses) {
    return BetaDistribution.of(losses + 0.5, tries - losses + 0.5)
        .createSampler(() -> stream.bits(count++))
        .sample();
  }
}
