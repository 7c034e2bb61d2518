package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;

/**
 * The objections that a slow link withdraws. When a quicker one takes a channel back, the slow
 * one's knowledge of it is the older, and must not hold up the probe.
 */
final class Waivers {
  private long waived;

  /** Channels on which it lost a packet again while all others were content. */
  private long confirmed;

  long channels() {
    return waived;
  }

  void waive(long unwanted) {
    waived |= unwanted & ~confirmed;
  }

  void onLoss(int channel, ChannelMap sent) {
    confirmed |= waived & sent.bits() & (1L << channel);
    waived &= ~(1L << channel);
  }

  /** Should it drop one of these channels again, that is a new objection. */
  void onWanted(ChannelMap wanted) {
    waived &= ~wanted.bits();
    confirmed &= ~wanted.bits();
  }
}
