package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;

/**
 * Whether one of several peers is heard when the map is chosen. It is, for as long as the channels
 * that it wants serve it better than those it does not. A peer that is weak on all of them fails
 * that test, however sure its policy is.
 *
 * <p>It is a sign test: an event on a channel that the peer doubts is paired with its next event on
 * one that it trusts. So a fade, which strikes both, proves nothing.
 */
final class Standing {
  /** What a pair adds in which only the doubted channel lost a packet. */
  private static final int WIN = 256;

  /** What the opposite takes away. So the odds of a loss must be twice as high where it doubts. */
  private static final int DEFEAT = 2 * WIN;

  /**
   * What any loss on a trusted channel takes from a peer that is heard, whose doubted channels are
   * seldom tried. A delivery gives back 1, so a peer that loses under 1.5% stays heard.
   */
  private static final int WEAR = WIN / 4;

  /** What a loss gives back to an unheard peer while the map lets it try no trusted channel. */
  private static final int PLEA = WIN / 8;

  /** A connection starts here, and from here up an unheard peer is heard again. */
  private static final int HEARD = 4 * WIN;

  private static final int LIMIT = 16 * WIN;

  private int credit = HEARD;
  private boolean isHeard = true;

  /** The channels that it has not wanted at some time since it last used them. */
  private long doubted;

  private boolean hasHalfPair;
  private boolean hasHalfPairLost;

  boolean isHeard() {
    return isHeard;
  }

  /** Notes an event with packets, before the peer's policy has seen it. */
  void add(int channel, boolean hasLost, ChannelMap wanted, ChannelMap active) {
    doubted |= ~wanted.bits();
    if ((doubted >> channel & 1) != 0) {
      doubted &= ~(1L << channel);
      hasHalfPair = true;
      hasHalfPairLost = hasLost;
      credit += hasLost && !isHeard && (wanted.bits() & active.bits()) == 0 ? PLEA : 0;
    } else {
      if (hasHalfPair && hasHalfPairLost != hasLost) {
        credit += hasLost ? -DEFEAT : WIN;
      }
      hasHalfPair = false;
      if (isHeard) {
        credit += hasLost ? -WEAR : credit < HEARD ? 1 : 0;
      }
    }
    credit = Math.max(-LIMIT, Math.min(credit, LIMIT));
    isHeard = isHeard ? credit > 0 : credit >= HEARD;
  }
}
