package dev.afh.runtime.source.replay.fit;

import com.google.common.primitives.Doubles;
import dev.afh.api.ChannelMap;
import dev.afh.traces.Outcomes;

/** The first try of each event in a part of a recording, one byte an event. */
final class FirstTries {
  /**
   * Codes below this are twice the channel, plus 1 for a loss. This one is an event without a first
   * try.
   */
  static final int NONE = 2 * ChannelMap.CHANNEL_COUNT;

  private final byte[] codes;

  FirstTries(Outcomes outcomes, int fromRow, int toRow) {
    codes = new byte[toRow - fromRow];
    for (int row = fromRow; row < toRow; row++) {
      int code = 2 * outcomes.channel(row) + (outcomes.isFirstAcknowledged(row) ? 0 : 1);
      codes[row - fromRow] = (byte) (outcomes.hasFirstTry(row) ? code : NONE);
    }
  }

  int size() {
    return codes.length;
  }

  int code(int index) {
    return codes[index];
  }

  boolean isLost(int index) {
    return (codes[index] & 1) == 1;
  }

  TryCounts count() {
    TryCounts counts = new TryCounts();
    addTo(counts, 0, size());
    return counts;
  }

  void addTo(TryCounts counts, int from, int to) {
    for (int index = from; index < to; index++) {
      if (codes[index] != NONE) {
        counts.add(codes[index] >> 1, 1, codes[index] & 1);
      }
    }
  }

  /** The chance of each code, where the channels lose so much. It is never quite 0. */
  static double[] likelihoods(double[] losses) {
    double[] chances = new double[NONE + 1];
    for (int channel = 0; channel < losses.length; channel++) {
      double loss = Doubles.constrainToRange(losses[channel], 1e-6, 1 - 1e-6);
      chances[2 * channel] = 1 - loss;
      chances[2 * channel + 1] = loss;
    }
    chances[NONE] = 1;
    return chances;
  }
}
