package dev.afh.runtime.source.replay.fit;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.afh.api.ChannelMap;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.source.replay.fit.StatePath.Stay;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The fit of a part of a recording, from which likely environments are drawn. Immutable. */
public final class WindowFit {
  /** With less evidence than this in every state, no channel is taken to be better than another. */
  private static final double MIN_UNEVENNESS = 13;

  /** The sweeps over the losses that go with each draw of the path. */
  private static final int SWEEPS = 5;

  /** States with fewer stays than this on average have been searched for changes in full. */
  private static final int FEW_STAYS = 3;

  private static final int MAX_PASSES = 2;
  private static final int ROUNDS_AFTER_SPLIT = 4;
  private static final int ROUNDS_OF_A_DRAW = 2;

  private final int fromRow;
  private final FirstTries samples;
  private final TryCounts elsewhere;
  private final Chain fitted;
  private final boolean isEven;

  /** {@code elsewhere} has counts from another time, for the channels that have none here. */
  WindowFit(int fromRow, FirstTries samples, TryCounts elsewhere) {
    this.fromRow = fromRow;
    this.samples = samples;
    this.elsewhere = elsewhere;
    // The fit is the same for every seed.
    RandomDraws random = new RandomDraws(RandomStream.of(0, RandomStream.Purpose.INTERFERENCE));
    StatePath path = new StatePath(1, List.of(new Stay(0, samples.size(), 0)));
    Chain chain = refine(segment(path), 1, random);
    // Bursts hide slower changes, and those hide other bursts.
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      StatePath split = BurstSplit.split(samples, chain.path, chain.levels.losses());
      boolean hasBursts = split.states() > chain.path.states();
      if (hasBursts) {
        chain = refine(split, ROUNDS_AFTER_SPLIT, random);
      } else if (chain.path.stays().size() < FEW_STAYS * chain.path.states()) {
        break;
      }
      chain = refine(segment(chain.path), 2, random);
    }
    fitted = refine(chain.path, 1, random);
    TryCounts all = new TryCounts();
    all.add(elsewhere);
    fitted.counts.forEach(all::add);
    isEven =
        fitted.counts.stream().allMatch(counts -> Evidence.ofUnevenness(counts) < MIN_UNEVENNESS)
            && (elsewhere.tries() == 0 || Evidence.ofUnevenness(all) < MIN_UNEVENNESS);
  }

  /** One likely environment. Different random numbers show how much the recording leaves open. */
  public List<Stretch> draw(RandomStream stream) {
    RandomDraws random = new RandomDraws(stream);
    Chain chain = new Chain(fitted.path, new LevelSampler(fitted.levels));
    for (int round = 0; round < ROUNDS_OF_A_DRAW; round++) {
      chain.drawLosses(random);
      chain.drawPath(random);
    }
    chain.drawLosses(random);
    return stretches(chain, counts -> random.rate(counts.tries(), counts.losses()));
  }

  /** The environment that the fit ended on, and that every draw starts from. */
  List<Stretch> stretches() {
    return stretches(fitted, counts -> (counts.losses() + 0.5) / (counts.tries() + 1));
  }

  private StatePath segment(StatePath path) {
    return StateMerger.merge(samples, Segmentation.split(samples, path));
  }

  /**
   * Lets the path and the losses improve each other, then merges the states that have become alike.
   */
  private Chain refine(StatePath path, int rounds, RandomDraws random) {
    Chain chain = start(path, random);
    for (int round = 0; round < rounds; round++) {
      chain.drawPath(random);
      chain.drawLosses(random);
    }
    StatePath merged = StateMerger.merge(samples, chain.path);
    return merged.states() == path.states() ? chain : start(merged, random);
  }

  private Chain start(StatePath path, RandomDraws random) {
    Chain chain = new Chain(path, new LevelSampler(path.count(samples), path.lengths(), random));
    chain.drawLosses(random);
    return chain;
  }

  /** {@code evenLoss} gives a state's one loss from its counts, where all channels are alike. */
  private List<Stretch> stretches(Chain chain, ToDoubleFunction<TryCounts> evenLoss) {
    List<double[]> losses =
        isEven
            ? chain.counts.stream().map(counts -> even(evenLoss.applyAsDouble(counts))).toList()
            : chain.levels.losses();
    List<ImmutableDoubleArray> shared = losses.stream().map(ImmutableDoubleArray::copyOf).toList();
    return chain.path.stays().stream()
        .map(
            stay ->
                new Stretch(
                    fromRow + stay.from(),
                    fromRow + stay.to(),
                    shared.get(stay.state()),
                    chain.counts.get(stay.state())))
        .toList();
  }

  private static double[] even(double loss) {
    double[] losses = new double[ChannelMap.CHANNEL_COUNT];
    Arrays.fill(losses, loss);
    return losses;
  }

  /** Where the Gibbs sampler stands. */
  private final class Chain {
    private final LevelSampler levels;
    private StatePath path;
    private List<TryCounts> counts;

    Chain(StatePath path, LevelSampler levels) {
      this.path = path;
      this.levels = levels;
      counts = path.count(samples);
    }

    void drawLosses(RandomDraws random) {
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        levels.sweep(counts, elsewhere, random);
      }
    }

    void drawPath(RandomDraws random) {
      path = PathSampler.draw(samples, path, levels.losses(), random);
      counts = path.count(samples);
    }
  }
}
