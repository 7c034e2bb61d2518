package dev.afh.spectrum;

import static dev.afh.spectrum.Evidence.LEVELS;
import static dev.afh.spectrum.Evidence.isChannel;

import java.util.Arrays;

/**
 * Averages over every shape whose plateau holds an anchor channel, each weighted by its prior and
 * its evidence. The two sides of the anchor depend on each other only through the plateau's level
 * and width, so the sum is exact and yet short.
 *
 * <p>This is the heavy step. One instance is the working memory for all interferers.
 */
final class ShapeFit {
  /** By level: how far a channel counts as covered. One that loses little is worth another try. */
  private static final double[] COVER = {1, 1, 1, 0.5, 0};

  /** The places where a plateau can end, on both sides together. */
  private static final int EDGES = ShapePrior.MAX_WIDTH + 1;

  /** One side of the anchor. Its edges are numbered outwards from {@code first}. */
  private record Side(int anchor, int direction, int first, int edges) {
    int channel(int distance) {
      return anchor + direction * distance;
    }

    /** Where an edge's levels start in the tables by edge and level. */
    int row(int distance) {
      return (first + distance) * LEVELS;
    }
  }

  /** By edge and level: the weight of all the skirts that can follow. */
  private final float[] skirts = new float[EDGES * LEVELS];

  /** By edge and level: the probability that a plateau at that level reaches the edge. */
  private final CompactArray reach = new CompactArray(EDGES * LEVELS);

  /** By edge, for the level in hand: the weight of the plateau up to it, with its skirts. */
  private final double[] edgeWeights = new double[EDGES];

  /** By edge, for the level in hand: the weight of all the opposite edges that complete it. */
  private final double[] partners = new double[EDGES];

  private final double[] levelShares = new double[LEVELS];
  private final double[] onSkirt = new double[LEVELS];

  void fit(Evidence evidence, int anchor, Profile profile) {
    int lowerEdges = anchor + ShapePrior.OVERHANG + 1;
    Side lower = new Side(anchor, -1, 0, lowerEdges);
    Side upper = new Side(anchor, 1, lowerEdges, EDGES - lowerEdges);
    sumSkirts(evidence, lower);
    sumSkirts(evidence, upper);
    double total = 0;
    for (int level = 0; level < LEVELS; level++) {
      weighEdges(evidence, lower, level);
      weighEdges(evidence, upper, level);
      double weight = pairEdges(lower, upper);
      noteReach(lower, level, weight);
      noteReach(upper, level, weight);
      levelShares[level] = ShapePrior.level(level) * evidence.ratio(anchor, level) * weight;
      total += levelShares[level];
    }
    for (int level = 0; level < LEVELS; level++) {
      levelShares[level] /= total;
    }
    spread(evidence, lower, profile);
    spread(evidence, upper, profile);
  }

  /** Works inwards, since the skirts after one channel are built from those after the next. */
  private void sumSkirts(Evidence evidence, Side side) {
    for (int distance = side.edges() - 1; distance >= 0; distance--) {
      int row = side.row(distance);
      int next = side.channel(distance + 1);
      boolean goesOn = isChannel(next);
      for (int level = 0; level < LEVELS; level++) {
        skirts[row + level] = goesOn ? (float) ShapePrior.end(level) : 1;
      }
      for (int to = 1; goesOn && to < LEVELS; to++) {
        double onwards = evidence.ratio(next, to) * skirts[row + LEVELS + to];
        for (int from = 0; from < to; from++) {
          skirts[row + from] += (float) (ShapePrior.fall(from, to) * onwards);
        }
      }
    }
  }

  private void weighEdges(Evidence evidence, Side side, int level) {
    double plateau = 1;
    for (int distance = 0; distance < side.edges(); distance++) {
      if (distance > 0 && isChannel(side.channel(distance))) {
        plateau *= evidence.ratio(side.channel(distance), level);
      }
      edgeWeights[side.first() + distance] = plateau * skirts[side.row(distance) + level];
    }
  }

  /** Finds each edge's partners, and returns the weight of all pairs. */
  private double pairEdges(Side lower, Side upper) {
    Arrays.fill(partners, 0);
    double total = 0;
    for (int below = 0; below < lower.edges(); below++) {
      double weight = edgeWeights[below];
      double sum = 0;
      for (int above = 0; above < upper.edges(); above++) {
        double prior = ShapePrior.width(below + above + 1);
        sum += prior * edgeWeights[upper.first() + above];
        partners[upper.first() + above] += prior * weight;
      }
      partners[below] = sum;
      total += sum * weight;
    }
    return total;
  }

  private void noteReach(Side side, int level, double total) {
    double scale = 1 / total;
    double weight = 0;
    for (int distance = side.edges() - 1; distance >= 0; distance--) {
      weight += edgeWeights[side.first() + distance] * partners[side.first() + distance];
      reach.set(side.row(distance) + level, weight * scale);
    }
  }

  /** Works outwards, moving probability from the plateau to the skirt, and down the skirt. */
  private void spread(Evidence evidence, Side side, Profile profile) {
    Arrays.fill(onSkirt, 0);
    for (int distance = 0; isChannel(side.channel(distance)); distance++) {
      int row = side.row(distance);
      double loss = 0;
      double covered = 0;
      for (int level = 0; level < LEVELS; level++) {
        double share = levelShares[level] * reach.get(row + level) + onSkirt[level];
        loss += share * Evidence.loss(level);
        covered += share * COVER[level];
        // All that does not stay on the plateau is on a skirt from here.
        onSkirt[level] = share - levelShares[level] * reach.get(row + LEVELS + level);
      }
      profile.set(side.channel(distance), loss, Math.min(covered, 1));
      if (isChannel(side.channel(distance + 1))) {
        descend(evidence, side.channel(distance + 1), row);
      }
    }
  }

  /** Moves the skirts from the edge at {@code row} to the next channel. */
  private void descend(Evidence evidence, int next, int row) {
    for (int level = 0; level < LEVELS; level++) {
      onSkirt[level] /= skirts[row + level];
    }
    for (int to = LEVELS - 1; to >= 0; to--) {
      double arriving = 0;
      for (int from = 0; from < to; from++) {
        arriving += onSkirt[from] * ShapePrior.fall(from, to);
      }
      onSkirt[to] = arriving * evidence.ratio(next, to) * skirts[row + LEVELS + to];
    }
  }
}
