package dev.afh.spectrum;

/** The loss that all channels share, as from a weak signal: a Bayes filter over a few levels. */
final class Background {
  private static final double[] LOSS = {0.001, 0.004, 0.012, 0.03, 0.07, 0.15, 0.3, 0.6};
  private static final double[] PRIOR = {0.5, 0.2, 0.15, 0.1, 0.03, 0.012, 0.005, 0.003};

  /** The probability, in each packet, that the level is drawn anew. */
  private static final double CHANGE_RATE = 2e-4;

  private final double[] belief = PRIOR.clone();
  private double loss;

  Background() {
    weigh(1, 0);
  }

  double loss() {
    return loss;
  }

  void onDelivery() {
    weigh(1, -1);
  }

  /** Takes a loss that everything else would have caused with the probability {@code otherLoss}. */
  void onLoss(double otherLoss) {
    weigh(otherLoss, 1 - otherLoss);
  }

  /** Applies a likelihood that is linear in the level's loss. */
  private void weigh(double constant, double slope) {
    double total = 0;
    for (int level = 0; level < LOSS.length; level++) {
      belief[level] *= constant + slope * LOSS[level];
      total += belief[level];
    }
    double scale = (1 - CHANGE_RATE) / total;
    double mean = 0;
    for (int level = 0; level < LOSS.length; level++) {
      belief[level] = belief[level] * scale + CHANGE_RATE * PRIOR[level];
      mean += belief[level] * LOSS[level];
    }
    loss = mean;
  }
}
