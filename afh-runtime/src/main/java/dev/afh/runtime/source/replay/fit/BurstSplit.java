package dev.afh.runtime.source.replay.fit;

import com.google.common.primitives.Doubles;
import dev.afh.runtime.source.replay.fit.StatePath.Stay;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits a state whose losses come in bursts too short for {@link Segmentation}. It tests whether
 * blocks of samples are a mixture of a few with many times the usual loss, and the rest with less.
 */
final class BurstSplit {
  private static final double MIN_EVIDENCE = 10;

  /** The mixtures that are tried, for bursts from a few events to some seconds long. */
  private static final List<Mixture> MIXTURES =
      IntStream.of(8, 32, 128)
          .boxed()
          .flatMap(
              block ->
                  Stream.of(
                      Mixture.of(block, 0.4, 2),
                      Mixture.of(block, 0.1, 4),
                      Mixture.of(block, 0.01, 20)))
          .toList();

  private BurstSplit() {}

  /**
   * A share of the blocks, which lose {@code factor} times as much as usual. Counts are Poisson.
   */
  private record Component(double logShare, double factor, double logFactor) {
    Component(double share, double factor) {
      this(Math.log(share), factor, Math.log(factor));
    }

    /** Against blocks that all lose as usual. */
    double logRatio(int losses, double expected) {
      return logShare + losses * logFactor - expected * (factor - 1);
    }
  }

  private record Mixture(int block, Component burst, Component quiet) {
    static Mixture of(int block, double share, double factor) {
      return new Mixture(
          block,
          new Component(share, factor),
          new Component(1 - share, (1 - share * factor) / (1 - share)));
    }
  }

  /** The path with a new state for the bursts of each state that has some. */
  static StatePath split(FirstTries samples, StatePath path, List<double[]> losses) {
    List<double[]> chances = losses.stream().map(FirstTries::likelihoods).toList();
    int[] lost = new int[samples.size() + 1];
    double[] expected = new double[samples.size() + 1];
    for (Stay stay : path.stays()) {
      double[] own = chances.get(stay.state());
      for (int i = stay.from(); i < stay.to(); i++) {
        lost[i + 1] = lost[i] + (samples.isLost(i) ? 1 : 0);
        expected[i + 1] =
            expected[i] + (samples.code(i) == FirstTries.NONE ? 0 : own[samples.code(i) | 1]);
      }
    }
    double[][] evidence = new double[path.states()][MIXTURES.size()];
    for (Stay stay : path.stays()) {
      for (int m = 0; m < MIXTURES.size(); m++) {
        Mixture mixture = MIXTURES.get(m);
        for (int from = stay.from(); from < stay.to(); from += mixture.block) {
          int to = Math.min(stay.to(), from + mixture.block);
          double burst =
              mixture.burst.logRatio(lost[to] - lost[from], expected[to] - expected[from]);
          double quiet =
              mixture.quiet.logRatio(lost[to] - lost[from], expected[to] - expected[from]);
          evidence[stay.state()][m] +=
              Math.max(burst, quiet) + Math.log1p(Math.exp(-Math.abs(burst - quiet)));
        }
      }
    }
    List<Stay> pieces = new ArrayList<>();
    for (Stay stay : path.stays()) {
      double most = Doubles.max(evidence[stay.state()]);
      if (most < MIN_EVIDENCE) {
        pieces.add(stay);
        continue;
      }
      Mixture mixture = MIXTURES.get(Doubles.indexOf(evidence[stay.state()], most));
      for (int from = stay.from(); from < stay.to(); from += mixture.block) {
        int to = Math.min(stay.to(), from + mixture.block);
        int count = lost[to] - lost[from];
        double mean = expected[to] - expected[from];
        boolean isBurst = mixture.burst.logRatio(count, mean) > mixture.quiet.logRatio(count, mean);
        pieces.add(new Stay(from, to, stay.state() + (isBurst ? path.states() : 0)));
      }
    }
    return pieces.size() == path.stays().size() ? path : StatePath.of(2 * path.states(), pieces);
  }
}
