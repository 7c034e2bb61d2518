package dev.afh.spectrum;

import dev.afh.api.ChannelMap;
import dev.afh.api.LinkContext;

/**
 * Decides when a better map is worth an update. It adds up what keeping the present map has cost,
 * and changes it once that regret exceeds the update's cost: a large gain is taken at once, and a
 * small one in the end.
 */
final class Planner {
  /** The events ahead for which a gain is counted as well. */
  private static final double HORIZON = 40;

  private final Ranking ranking;
  private final Probes probes;
  private final SpectrumSettings settings;
  private final ChannelMap allowed;
  private ChannelMap wanted;
  private double regret;

  Planner(Explanation explanation, SpectrumSettings settings, LinkContext link) {
    this.settings = settings;
    ranking = new Ranking(explanation, settings.tolerance(), link);
    probes = new Probes(explanation, settings.updateCost(), link);
    allowed = link.allowedChannels();
    wanted = allowed;
  }

  ChannelMap wanted() {
    return wanted;
  }

  void onLoss(int channel) {
    probes.onLoss(channel);
  }

  /** Reconsiders the map, this many events after the last time. */
  void plan(double events) {
    ChannelMap best = ranking.rank();
    ChannelMap excluded = allowed.minus(best);
    boolean isProbeDue = probes.addDoubt(excluded, events * settings.tolerance() / best.size());
    if (isProbeDue) {
      probes.start(excluded);
    }
    ChannelMap next = best.union(probes.running());
    double gain = ranking.value(next) - ranking.value(wanted);
    regret = gain > 0 ? regret + gain * events : 0;
    if (isProbeDue || regret + gain * HORIZON > settings.updateCost()) {
      wanted = next;
      regret = 0;
    }
  }
}
