package dev.afh.spectrum;

/** One suspected band of loss: the probability that it is there, and its shape if it is. */
final class Interferer {
  /** Less likely than this, it is forgotten. */
  private static final double NEGLIGIBLE = 2e-4;

  private static final double ALL_BUT_CERTAIN = 0.99;

  /** It is expected to stay for this many events, plus as many as it has been there. */
  private static final double SHORTEST_STAY = 80;

  private static final double LONGEST_STAY = 50_000;

  /** Below this presence, its shape matters less, and so does a fit. */
  private static final double NOTABLE = 0.05;

  // What any packet adds to the staleness, since it narrows down even a shape that it misses.
  private static final double STALE_PER_DELIVERY = 0.002;
  private static final double STALE_PER_LOSS = 0.03;

  private final Evidence evidence = new Evidence();
  private final Profile profile = new Profile();
  private int anchor;
  private double presence;
  private double age;
  private double staleness;
  private double doubt;
  private boolean isConfirmed;

  /** Starts afresh from a loss on the channel. */
  void suspect(int channel, double probability) {
    evidence.clear();
    profile.guessAround(channel);
    anchor = channel;
    presence = probability;
    age = 0;
    staleness = 0;
    doubt = 0;
    isConfirmed = false;
  }

  boolean isLive() {
    return presence > 0;
  }

  double presence() {
    return presence;
  }

  /** The probability that it destroys a packet on the channel. */
  double loss(int channel) {
    return presence * profile.loss(channel);
  }

  double lossIfPresent(int channel) {
    return profile.loss(channel);
  }

  /** The probability that the channel is within its band, if it is there. */
  double cover(int channel) {
    return profile.cover(channel);
  }

  boolean covers(int channel) {
    return cover(channel) > 0.5;
  }

  /** What {@link Probes} has charged to it since it was last seen or tested. */
  double doubt() {
    return doubt;
  }

  void addDoubt(double amount) {
    doubt += amount;
  }

  void clearDoubt() {
    doubt = 0;
  }

  /** How much a new fit would matter: about the packets that have tested the shape since. */
  double urgency() {
    return staleness * Math.min(1, presence / NOTABLE);
  }

  /** True once, when it first becomes all but certain. */
  boolean confirm() {
    boolean isNew = !isConfirmed && presence > ALL_BUT_CERTAIN;
    isConfirmed |= isNew;
    return isNew;
  }

  void elapse(double events) {
    presence /= 1 + events / Math.min(SHORTEST_STAY + age, LONGEST_STAY);
    age += events;
    if (presence < NEGLIGIBLE) {
      presence = 0;
      doubt = 0;
    }
  }

  void onDelivery(int channel) {
    double loss = profile.loss(channel);
    weigh(1 - loss);
    evidence.addDelivery(channel);
    staleness += loss + STALE_PER_DELIVERY;
  }

  /** Takes a loss that everything else would have caused with the probability {@code otherLoss}. */
  void onLoss(int channel, double otherLoss) {
    double ratio = 1 + profile.loss(channel) * (1 - otherLoss) / otherLoss;
    weigh(ratio);
    evidence.addLoss(channel, otherLoss);
    staleness += 1 - 1 / ratio + STALE_PER_LOSS;
    if (ratio > 2 && covers(channel)) {
      // The loss is more likely its own than not, which is all that a probe could tell.
      doubt = 0;
    }
  }

  void refit(ShapeFit fit) {
    fit.fit(evidence, anchor, profile);
    staleness = 0;
  }

  private void weigh(double likelihoodRatio) {
    double present = presence * likelihoodRatio;
    presence = present / (present + (1 - presence));
  }
}
