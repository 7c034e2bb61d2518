package dev.afh.runtime.source.replay.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** When the air was in which state. */
record StatePath(int states, List<Stay> stays) {
  /** The samples from {@code from} up to, but not including, {@code to}. */
  record Stay(int from, int to, int state) {
    int length() {
      return to - from;
    }
  }

  /** Drops empty stays, and joins neighbours that are in one state. */
  static StatePath of(int states, List<Stay> pieces) {
    List<Stay> stays = new ArrayList<>();
    for (Stay piece : pieces) {
      int last = stays.size() - 1;
      if (last >= 0 && stays.get(last).state == piece.state) {
        stays.set(last, new Stay(stays.get(last).from, piece.to, piece.state));
      } else if (piece.length() > 0) {
        stays.add(piece);
      }
    }
    return new StatePath(states, stays);
  }

  List<TryCounts> count(FirstTries samples) {
    List<TryCounts> counts = Stream.generate(TryCounts::new).limit(states).toList();
    stays.forEach(stay -> samples.addTo(counts.get(stay.state), stay.from, stay.to));
    return counts;
  }

  /** The samples in each state. */
  int[] lengths() {
    int[] lengths = new int[states];
    stays.forEach(stay -> lengths[stay.state] += stay.length());
    return lengths;
  }

  /** How often it goes from each state to each other. */
  int[][] transitions() {
    int[][] transitions = new int[states][states];
    for (int i = 1; i < stays.size(); i++) {
      transitions[stays.get(i - 1).state][stays.get(i).state]++;
    }
    return transitions;
  }
}
