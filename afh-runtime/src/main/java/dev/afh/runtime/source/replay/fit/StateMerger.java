package dev.afh.runtime.source.replay.fit;

import dev.afh.runtime.source.replay.fit.StatePath.Stay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Merges the states that the samples cannot tell apart, wherever in time they lie. */
final class StateMerger {
  /** Bounds the work for each sample. */
  private static final int MAX_STATES = 48;

  /** The evidence that a state must show against every other, besides paying for its changes. */
  private static final double STATE_COST = 8;

  /** A change need not be placed to the sample, so it costs this much less than its exact place. */
  private static final double PLACE_ALLOWANCE = 2;

  private final List<TryCounts> counts;
  private final int[] lengths;
  private final int[] stays;
  private final int[][] transitions;
  private final int[] mergedInto;
  private final List<Integer> left;

  /** For each pair, the lower state first, the evidence for keeping them apart less the cost. */
  private final double[][] gains;

  private StateMerger(FirstTries samples, StatePath path) {
    counts = path.count(samples);
    lengths = path.lengths();
    transitions = path.transitions();
    stays = new int[path.states()];
    path.stays().forEach(stay -> stays[stay.state()]++);
    mergedInto = IntStream.range(0, path.states()).toArray();
    left =
        new ArrayList<>(
            IntStream.range(0, path.states()).filter(state -> stays[state] > 0).boxed().toList());
    gains = new double[path.states()][path.states()];
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < i; j++) {
        weigh(left.get(j), left.get(i));
      }
    }
  }

  /** The path with fewer states, none of them unused. */
  static StatePath merge(FirstTries samples, StatePath path) {
    StateMerger merger = new StateMerger(samples, path);
    while (merger.mergeClosest()) {}
    List<Stay> stays = new ArrayList<>();
    for (Stay stay : path.stays()) {
      int state = merger.left.indexOf(merger.mergedInto[stay.state()]);
      stays.add(new Stay(stay.from(), stay.to(), state));
    }
    return StatePath.of(merger.left.size(), stays);
  }

  private boolean mergeClosest() {
    int kept = -1;
    int gone = -1;
    double least = left.size() > MAX_STATES ? Double.POSITIVE_INFINITY : 0;
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (gains[left.get(j)][left.get(i)] < least) {
          kept = left.get(j);
          gone = left.get(i);
          least = gains[kept][gone];
        }
      }
    }
    if (kept >= 0) {
      merge(kept, gone);
    }
    return kept >= 0;
  }

  private void merge(int kept, int gone) {
    left.remove(Integer.valueOf(gone));
    Arrays.setAll(mergedInto, state -> mergedInto[state] == gone ? kept : mergedInto[state]);
    counts.get(kept).add(counts.get(gone));
    lengths[kept] += lengths[gone];
    stays[kept] += stays[gone] - transitions[kept][gone] - transitions[gone][kept];
    for (int other : left) {
      if (other != kept) {
        transitions[kept][other] += transitions[gone][other];
        transitions[other][kept] += transitions[other][gone];
        weigh(Math.min(kept, other), Math.max(kept, other));
      }
    }
  }

  private void weigh(int one, int other) {
    int changes = transitions[one][other] + transitions[other][one];
    double cost = STATE_COST;
    if (changes > 0) {
      double stayProduct = (double) lengths[one] / stays[one] * lengths[other] / stays[other];
      cost += changes * Math.max(0, Math.log(stayProduct) / 2 - PLACE_ALLOWANCE);
    }
    gains[one][other] = Evidence.ofChange(counts.get(one), counts.get(other)) - cost;
  }
}
