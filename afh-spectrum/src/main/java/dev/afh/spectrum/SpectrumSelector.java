package dev.afh.spectrum;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;

/**
 * Feeds events to the model, and has the planner reconsider the map as often as that can matter. It
 * learns from whatever channels the link uses, so it need not know the active map.
 */
final class SpectrumSelector implements ChannelSelector {
  /** Beliefs mostly move slowly, and a plan in this many events is enough. */
  private static final int PLAN_EVERY = 24;

  /** A plan is made at once when a probe fails, or when losses raise the forecast this much. */
  private static final float SURPRISING = 0.05f;

  /** The packets of one event share their luck, so at most this many are counted. */
  private static final int MAX_PACKETS = 4;

  private final LossModel model;
  private final BlackoutFilter blackouts;
  private final Probes probes;
  private final Planner planner;
  private int eventsSincePlan;
  private long plannedProbes;

  SpectrumSelector(SpectrumSettings settings, Parameters parameters, LinkContext link) {
    model = new LossModel(parameters);
    blackouts = new BlackoutFilter(model);
    probes = new Probes(model, settings, parameters, link);
    planner = new Planner(model, probes, settings, parameters, link);
  }

  @Override
  public void onParameters(LinkParameters parameters) {
    probes.setInterval(parameters.subratedInterval());
  }

  /** Its beliefs are about the room, which the next peer most likely shares. */
  @Override
  public boolean onHangUp() {
    return true;
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    if (event.transmitted() == 0) {
      return planner.wanted();
    }
    int packets = Math.min(event.transmitted(), MAX_PACKETS);
    int losses = 0;
    // Rounds up, since a loss tends to end its event, and so costs more than its share.
    while ((long) losses * event.transmitted() < (long) packets * event.lost()) {
      losses++;
    }
    blackouts.onEvent(event.channel(), packets, losses);
    if (losses > 0) {
      probes.onLoss(event.channel());
    } else {
      probes.onDelivery(event.channel());
    }
    eventsSincePlan++;
    boolean isUrgent = probes.running() != plannedProbes || model.surprise() > SURPRISING;
    if ((isUrgent || eventsSincePlan >= PLAN_EVERY) && !blackouts.isHolding()) {
      model.advance(eventsSincePlan);
      planner.plan(eventsSincePlan);
      eventsSincePlan = 0;
      plannedProbes = probes.running();
    }
    return planner.wanted();
  }
}
