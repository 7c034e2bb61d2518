package dev.afh.spectrum;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;

/**
 * The hypothesis that an interferer or a fade causes one level of loss on adjacent channels. It is
 * a Bayes filter over whether the band is present, its level, and its edge on each side of the
 * anchor, which is the channel of its first loss.
 */
final class Band {
  /** The channels to either side of the anchor. Anything wider than Wi-Fi is several bands. */
  private static final int REACH = 9;

  private static final float[] LEVELS = {0.055f, 0.14f, 0.34f, 0.85f};

  /** No level is ruled out for good, and a band this unlikely is forgotten. */
  private static final float UNLIKELY = 1e-4f;

  /** Bounds the time between probes. */
  private static final float MAX_AGE = 50_000;

  /** What {@link Probes} has added up: the gain that was missed if the band has gone. */
  float regret;

  private final Parameters parameters;
  private final float[] belief = new float[LEVELS.length];

  /** The probability that the band, if present, reaches each channel from the anchor − REACH. */
  private final float[] cover = new float[2 * REACH + 1];

  private float presence;
  private float level;
  private float age;
  private int anchor;

  Band(Parameters parameters) {
    this.parameters = parameters;
  }

  /** Becomes a new hypothesis, about a loss on this channel. */
  void start(int channel, float probability) {
    anchor = channel;
    presence = probability;
    age = parameters.initialAge();
    regret = 0;
    level = 0;
    for (int index = 0; index < LEVELS.length; index++) {
      belief[index] = 1f / LEVELS.length;
      level += belief[index] * LEVELS[index];
    }
    float reach = 1;
    for (int distance = 0; distance <= REACH; distance++) {
      cover[REACH - distance] = reach;
      cover[REACH + distance] = reach;
      reach *= distance == 0 ? parameters.secondChannel() : parameters.furtherChannel();
    }
  }

  /** The probability that the band is there, or 0 once it is forgotten. */
  float presence() {
    return presence;
  }

  int first() {
    return Math.max(anchor - REACH, 0);
  }

  int last() {
    return Math.min(anchor + REACH, CHANNEL_COUNT - 1);
  }

  float cover(int channel) {
    return presence > 0 && Math.abs(channel - anchor) <= REACH
        ? cover[channel - anchor + REACH]
        : 0;
  }

  float loss(int channel) {
    return presence * level * cover(channel);
  }

  /** By how much the loss falls from the channel further in to this one. */
  float edge(int channel) {
    return Math.max(0, loss(channel + Integer.signum(anchor - channel)) - loss(channel));
  }

  /** Applies Bayes' rule to an event on a channel where all else loses {@code otherLoss}. */
  void update(int channel, int packets, int losses, float otherLoss) {
    float inside = cover(channel);
    float otherOdds = (1 - otherLoss) / otherLoss;
    // Likelihoods are relative to that of no band: if it covers the channel, and if it is present.
    float ifCovered = 0;
    float ifPresent = 0;
    for (int index = 0; index < LEVELS.length; index++) {
      float likelihood = 1;
      for (int packet = 0; packet < packets; packet++) {
        likelihood *= packet < losses ? 1 + LEVELS[index] * otherOdds : 1 - LEVELS[index];
      }
      ifCovered += belief[index] * likelihood;
      belief[index] *= 1 - inside + inside * likelihood;
      ifPresent += belief[index];
    }
    presence = presence * ifPresent / (1 - presence + presence * ifPresent);
    float scale = 1 / ifPresent;
    level = 0;
    for (int index = 0; index < LEVELS.length; index++) {
      belief[index] = Math.max(belief[index] * scale, UNLIKELY);
      level += belief[index] * LEVELS[index];
    }
    int step = Integer.signum(channel - anchor);
    float inner = cover[REACH];
    for (int distance = 1; step != 0 && distance <= REACH; distance++) {
      int place = REACH + step * distance;
      // Of two channels on one side, the band covers both if it covers the further one.
      float both = min(cover[place], inside);
      float posterior = (cover[place] - both + both * ifCovered) * scale;
      // An edge may move, so it drifts towards the prior.
      float prior = parameters.secondChannel() * inner;
      inner = min(posterior + parameters.edgeDrift() * (prior - posterior), 1);
      cover[place] = inner;
    }
  }

  /**
   * As in the C twin. {@link Math#min} also orders NaN and −0, which takes several times as long.
   */
  private static float min(float first, float second) {
    return first < second ? first : second;
  }

  /** Lets time pass. The longer a band has lasted, the longer it is expected to stay. */
  void advance(int events) {
    presence *= age / (age + parameters.departure() * events);
    presence = presence < UNLIKELY ? 0 : presence;
    age = Math.min(age + events, MAX_AGE);
  }
}
