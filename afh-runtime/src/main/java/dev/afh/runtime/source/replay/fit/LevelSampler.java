package dev.afh.runtime.source.replay.fit;

import com.google.common.collect.ObjectArrays;
import dev.afh.api.ChannelMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Draws each state's losses, given its counts, by Gibbs sampling.
 *
 * <p>Every channel is at one of a few levels of loss, which all states share, so a quiet channel
 * gets the rate of all quiet channels. Along the band, the levels are a Markov chain, whose
 * transitions are learnt: so a channel with few samples is like its neighbours. A state may also
 * follow a baseline over part of the band, which holds what outlasts the states, such as a steady
 * access point.
 */
final class LevelSampler {
  private static final int CHANNELS = ChannelMap.CHANNEL_COUNT;
  private static final double[] FIRST_RATES = {
    0.001, 0.005, 0.015, 0.04, 0.1, 0.2, 0.32, 0.46, 0.62, 0.78, 0.9, 0.99
  };
  private static final int LEVELS = FIRST_RATES.length;

  /** In place of a level: the channel is as in the baseline. */
  private static final int AS_BASELINE = LEVELS;

  /**
   * The prior of the transitions, as counts: to the same level, to one that is in use, and to any.
   */
  private static final double PRIOR_SAME = 2;

  private static final double PRIOR_IN_USE = 1;
  private static final double PRIOR_ANY = 0.3 / LEVELS;

  /**
   * That the central kept off a channel makes a level that is {@code LOSSY} so much more likely.
   */
  private static final double AVOIDED_ODDS = 2;

  private static final double LOSSY = 0.05;

  /** A level that is so many nats less likely than the best is left out, which saves time. */
  private static final double NEGLIGIBLE = -25;

  private final double[] rates;
  private int[] baseline;
  private final int[][] levels;

  /** Starts from states that are drawn one by one, with their median over time as the baseline. */
  LevelSampler(List<TryCounts> counts, int[] lengths, RandomDraws random) {
    rates = FIRST_RATES.clone();
    levels = new int[counts.size()][];
    baseline = new int[CHANNELS];
    double[][] sticky = new double[LEVELS][LEVELS];
    for (int level = 0; level < LEVELS; level++) {
      Arrays.fill(sticky[level], 0.01);
      sticky[level][level] = 1;
    }
    Arrays.setAll(
        levels, state -> drawChain(likelihoods(counts.get(state)), sticky, LEVELS, random));
    Arrays.setAll(baseline, channel -> medianLevel(channel, lengths));
    for (int[] own : levels) {
      Arrays.setAll(own, channel -> own[channel] == baseline[channel] ? AS_BASELINE : own[channel]);
    }
  }

  LevelSampler(LevelSampler other) {
    rates = other.rates.clone();
    baseline = other.baseline.clone();
    levels = Arrays.stream(other.levels).map(int[]::clone).toArray(int[][]::new);
  }

  /** Each state's loss on each channel. */
  List<double[]> losses() {
    return Arrays.stream(levels)
        .map(
            own ->
                IntStream.range(0, CHANNELS)
                    .mapToDouble(channel -> rates[levelOf(own, channel)])
                    .toArray())
        .toList();
  }

  /**
   * Draws the states, the baseline and the rates anew.
   *
   * @param elsewhere counts from another time, for channels that have none here
   */
  void sweep(List<TryCounts> counts, TryCounts elsewhere, RandomDraws random) {
    double[][] transitions = learnTransitions();
    TryCounts pooled = new TryCounts();
    pooled.add(elsewhere);
    for (int state = 0; state < levels.length; state++) {
      if (levels.length > 1) {
        levels[state] = drawState(counts.get(state), transitions, random);
      }
      poolBaseline(levels[state], counts.get(state), pooled);
    }
    baseline = drawChain(likelihoods(pooled), withoutBaseline(transitions), LEVELS, random);
    drawRates(counts, elsewhere, random);
  }

  private int[] drawState(TryCounts counts, double[][] transitions, RandomDraws random) {
    double[][] likelihoods = likelihoods(counts);
    ChannelMap avoided = counts.avoided();
    for (int channel = 0; channel < CHANNELS; channel++) {
      if (avoided.contains(channel)) {
        favourLossyLevels(likelihoods[channel]);
      }
      likelihoods[channel][AS_BASELINE] = likelihoods[channel][baseline[channel]];
      likelihoods[channel][baseline[channel]] = 0;
    }
    return drawChain(likelihoods, transitions, LEVELS + 1, random);
  }

  private static void poolBaseline(int[] own, TryCounts counts, TryCounts pooled) {
    for (int channel = 0; channel < CHANNELS; channel++) {
      if (own[channel] == AS_BASELINE) {
        pooled.add(channel, counts.tries(channel), counts.losses(channel));
      }
    }
  }

  private void favourLossyLevels(double[] likelihoods) {
    for (int level = 0; level < LEVELS; level++) {
      likelihoods[level] *= rates[level] > LOSSY ? AVOIDED_ODDS : 1;
    }
  }

  private void drawRates(List<TryCounts> counts, TryCounts elsewhere, RandomDraws random) {
    int[] tries = new int[LEVELS];
    int[] losses = new int[LEVELS];
    for (int channel = 0; channel < CHANNELS; channel++) {
      tries[baseline[channel]] += elsewhere.tries(channel);
      losses[baseline[channel]] += elsewhere.losses(channel);
      for (int state = 0; state < levels.length; state++) {
        tries[levelOf(levels[state], channel)] += counts.get(state).tries(channel);
        losses[levelOf(levels[state], channel)] += counts.get(state).losses(channel);
      }
    }
    Arrays.setAll(rates, level -> random.rate(tries[level], losses[level]));
  }

  private int levelOf(int[] own, int channel) {
    return own[channel] == AS_BASELINE ? baseline[channel] : own[channel];
  }

  private int medianLevel(int channel, int[] lengths) {
    long[] atLevel = new long[LEVELS];
    for (int state = 0; state < levels.length; state++) {
      atLevel[levels[state][channel]] += lengths[state];
    }
    int level = 0;
    for (long rest = Arrays.stream(atLevel).sum() / 2; rest >= atLevel[level]; level++) {
      rest -= atLevel[level];
    }
    return level;
  }

  /** The chance of each level beside each other. Up and down the band count alike. */
  private double[][] learnTransitions() {
    double[][] table = new double[LEVELS + 1][LEVELS + 1];
    double[] runs = new double[LEVELS + 1];
    for (int[] chain : ObjectArrays.concat(baseline, levels)) {
      runs[chain[0]]++;
      for (int channel = 1; channel < CHANNELS; channel++) {
        table[chain[channel - 1]][chain[channel]] += 0.5;
        table[chain[channel]][chain[channel - 1]] += 0.5;
        runs[chain[channel]] += chain[channel] == chain[channel - 1] ? 0 : 1;
      }
    }
    double allRuns = RandomDraws.sum(runs, runs.length);
    for (int from = 0; from <= LEVELS; from++) {
      for (int to = 0; to <= LEVELS; to++) {
        table[from][to] +=
            (from == to ? PRIOR_SAME : 0) + PRIOR_IN_USE * runs[to] / allRuns + PRIOR_ANY;
      }
      normalise(table[from], LEVELS + 1);
    }
    return table;
  }

  private static double[][] withoutBaseline(double[][] transitions) {
    return Arrays.stream(transitions)
        .map(row -> normalise(row.clone(), LEVELS))
        .toArray(double[][]::new);
  }

  /** For each channel, the likelihood of each level, relative to the best. */
  private double[][] likelihoods(TryCounts counts) {
    double[] logLost = new double[LEVELS];
    double[] logKept = new double[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
      logLost[level] = Math.log(Math.max(rates[level], 1e-9));
      logKept[level] = Math.log(Math.max(1 - rates[level], 1e-9));
    }
    double[][] likelihoods = new double[CHANNELS][LEVELS + 1];
    for (int channel = 0; channel < CHANNELS; channel++) {
      double[] own = likelihoods[channel];
      double best = Double.NEGATIVE_INFINITY;
      for (int level = 0; level < LEVELS; level++) {
        own[level] =
            counts.losses(channel) * logLost[level]
                + (counts.tries(channel) - counts.losses(channel)) * logKept[level];
        best = Math.max(best, own[level]);
      }
      for (int level = 0; level < LEVELS; level++) {
        own[level] = own[level] - best < NEGLIGIBLE ? 0 : Math.exp(own[level] - best);
      }
    }
    return likelihoods;
  }

  /** Forward filtering, in place, and backward sampling along the band. */
  private static int[] drawChain(
      double[][] beliefs, double[][] transitions, int size, RandomDraws random) {
    for (int channel = 1; channel < CHANNELS; channel++) {
      weighByNeighbour(beliefs[channel], normalise(beliefs[channel - 1], size), transitions, size);
    }
    int[] chain = new int[CHANNELS];
    for (int channel = CHANNELS - 1; channel >= 0; channel--) {
      for (int level = 0; channel + 1 < CHANNELS && level < size; level++) {
        beliefs[channel][level] *= transitions[level][chain[channel + 1]];
      }
      chain[channel] = random.pick(beliefs[channel], size);
    }
    return chain;
  }

  private static void weighByNeighbour(
      double[] belief, double[] below, double[][] transitions, int size) {
    for (int level = 0; level < size; level++) {
      if (belief[level] > 0) {
        double prior = 0;
        for (int from = 0; from < size; from++) {
          prior += below[from] * transitions[from][level];
        }
        belief[level] *= prior;
      }
    }
  }

  private static double[] normalise(double[] weights, int size) {
    double scale = 1 / RandomDraws.sum(weights, size);
    for (int i = 0; i < size; i++) {
      weights[i] *= scale;
    }
    return weights;
  }
}
