package dev.afh.runtime.source.replay.fit;

import com.google.common.collect.Lists;
import dev.afh.runtime.source.replay.fit.StatePath.Stay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Draws a path, given each state's losses, by forward filtering and backward sampling. */
final class PathSampler {
  /** The path moves in steps of so many samples. Each change is then placed to the sample. */
  private static final int STEP = 4;

  private final FirstTries samples;
  private final int states;

  /** For each code of a sample, its chance in each state. */
  private final double[][] chances;

  /**
   * From one step to the next: staying, going to any state, and going where the path went before.
   */
  private final double[] stay;

  private final double[] jump;
  private final List<Edge> edges = new ArrayList<>();

  private record Edge(int from, int to, double chance) {}

  private PathSampler(FirstTries samples, StatePath last, List<double[]> losses) {
    this.samples = samples;
    states = last.states();
    chances = new double[FirstTries.NONE + 1][states];
    stay = new double[states];
    jump = new double[states];
    int[] lengths = last.lengths();
    int[][] transitions = last.transitions();
    for (int state = 0; state < states; state++) {
      double[] own = FirstTries.likelihoods(losses.get(state));
      for (int code = 0; code < own.length; code++) {
        // A state that the path has lost is not taken up again, as nothing is known of it.
        chances[code][state] = lengths[state] > 0 ? own[code] : 0;
      }
      int exits = Arrays.stream(transitions[state]).sum();
      double steps = Math.max((double) lengths[state] / STEP, exits) + 1;
      stay[state] = 1 - (exits + 0.5) / steps;
      jump[state] = 0.5 / steps / states;
      for (int next = 0; next < states; next++) {
        if (transitions[state][next] > 0) {
          edges.add(new Edge(state, next, transitions[state][next] / steps));
        }
      }
    }
  }

  /** How long states last, and which follows which, is taken from the last path. */
  static StatePath draw(
      FirstTries samples, StatePath last, List<double[]> losses, RandomDraws random) {
    if (last.stays().size() == 1) {
      return last;
    }
    PathSampler sampler = new PathSampler(samples, last, losses);
    return sampler.sampleBackward(sampler.filterForward(), random);
  }

  /** For each step, the chance of each state given the samples up to its end. */
  private float[] filterForward() {
    int steps = (samples.size() + STEP - 1) / STEP;
    float[] filtered = new float[steps * states];
    double[] belief = new double[states];
    Arrays.fill(belief, 1);
    for (int step = 0; step < steps; step++) {
      observe(belief, step);
      predict(belief, filtered, step * states);
    }
    return filtered;
  }

  private void observe(double[] belief, int step) {
    for (int i = step * STEP; i < Math.min(samples.size(), (step + 1) * STEP); i++) {
      double[] chance = chances[samples.code(i)];
      for (int state = 0; state < states; state++) {
        belief[state] *= chance[state];
      }
    }
  }

  /** Stores the belief, normalised, and moves it on by a step. */
  private void predict(double[] belief, float[] filtered, int offset) {
    double total = 0;
    double jumping = 0;
    for (int state = 0; state < states; state++) {
      total += belief[state];
      jumping += belief[state] * jump[state];
    }
    double scale = 1 / total;
    for (int state = 0; state < states; state++) {
      filtered[offset + state] = (float) (belief[state] * scale);
      belief[state] = (belief[state] * stay[state] + jumping) * scale;
    }
    for (Edge edge : edges) {
      belief[edge.to] += filtered[offset + edge.from] * edge.chance;
    }
  }

  private StatePath sampleBackward(float[] filtered, RandomDraws random) {
    double[][] into = new double[states][];
    Arrays.setAll(into, state -> jump.clone());
    edges.forEach(edge -> into[edge.to][edge.from] += edge.chance);
    for (int state = 0; state < states; state++) {
      into[state][state] += stay[state];
    }
    List<Stay> backwards = new ArrayList<>();
    double[] weights = new double[states];
    double[] atEnd = new double[states];
    Arrays.fill(atEnd, 1);
    int later = -1;
    int end = samples.size();
    for (int step = filtered.length / states - 1; step >= 0; step--) {
      int state = pick(filtered, step, later < 0 ? atEnd : into[later], weights, random);
      if (later >= 0 && state != later) {
        int change = placeChange(state, later, (step + 1) * STEP, end, random);
        backwards.add(new Stay(change, end, later));
        end = change;
      }
      later = state;
    }
    backwards.add(new Stay(0, end, later));
    return StatePath.of(states, Lists.reverse(backwards));
  }

  /** A step's state, given each one's chance to go on as the path does. Overwrites the weights. */
  private int pick(
      float[] filtered, int step, double[] onward, double[] weights, RandomDraws random) {
    for (int state = 0; state < states; state++) {
      weights[state] = filtered[step * states + state] * onward[state];
    }
    return random.pick(weights, states);
  }

  /**
   * The first sample of the later state, within a step of {@code near} and no later than {@code
   * end}.
   */
  private int placeChange(int earlier, int later, int near, int end, RandomDraws random) {
    int first = near - STEP + 1;
    double[] weights = new double[Math.min(end, near + STEP - 1) - first + 1];
    weights[0] = 1;
    for (int i = 1; i < weights.length; i++) {
      double[] chance = chances[samples.code(first + i - 1)];
      weights[i] = weights[i - 1] * chance[earlier] / chance[later];
    }
    return first + random.pick(weights, weights.length);
  }
}
