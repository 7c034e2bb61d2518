package dev.afh.spectrum;

/**
 * Holds back a run of events in which nothing arrived, until it is known whether it was a blackout.
 * A blackout says nothing about channels, so it never reaches the explanation.
 */
final class BlackoutFilter {
  /** A blackout is at least this many events long. */
  private static final int SHORTEST = 5;

  /** A run this long is passed on even so, as the whole map may be jammed. */
  private static final int LONGEST = 64;

  /** A blackout strikes channels further apart than one Wi-Fi signal can. */
  private static final int NARROWEST = 12;

  /** Runs that follow one another within this many deliveries are interference. */
  private static final int CALM = 6;

  private final Explanation explanation;
  private final byte[] channels = new byte[LONGEST];
  private final byte[] packets = new byte[LONGEST];
  private int length;
  private int calmNeeded;

  BlackoutFilter(Explanation explanation) {
    this.explanation = explanation;
  }

  /** Whether a run is being held back. */
  boolean isHolding() {
    return length > 0;
  }

  /** Takes one event's packets, of which there are only a few. */
  void onEvent(int channel, int delivered, int lost) {
    if (delivered > 0) {
      endRun();
      for (int packet = 0; packet < Math.max(delivered, lost); packet++) {
        if (packet < delivered) {
          explanation.onDelivery(channel);
        }
        if (packet < lost) {
          explanation.onLoss(channel);
        }
      }
    } else if (lost > 0) {
      channels[length] = (byte) channel;
      packets[length++] = (byte) lost;
      if (length == LONGEST || calmNeeded > 0) {
        release();
      }
    }
  }

  private void endRun() {
    if (length >= SHORTEST && span() >= NARROWEST) {
      length = 0;
      calmNeeded = CALM;
    } else {
      release();
      calmNeeded = Math.max(calmNeeded - 1, 0);
    }
  }

  private void release() {
    for (int event = 0; event < length; event++) {
      for (int packet = 0; packet < packets[event]; packet++) {
        explanation.onLoss(channels[event]);
      }
    }
    length = 0;
  }

  private int span() {
    int lowest = channels[0];
    int highest = channels[0];
    for (int event = 1; event < length; event++) {
      lowest = Math.min(lowest, channels[event]);
      highest = Math.max(highest, channels[event]);
    }
    return highest - lowest;
  }
}
