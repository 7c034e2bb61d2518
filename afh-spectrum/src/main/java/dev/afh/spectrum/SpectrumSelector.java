package dev.afh.spectrum;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import java.util.random.RandomGenerator;

/**
 * Feeds events to the explanation, and has the planner reconsider the map as often as that can
 * matter. It learns from whatever channels the link uses, so it need not know the active map.
 */
final class SpectrumSelector implements ChannelSelector {
  /** Without a loss, beliefs move slowly, and a plan in this many events is enough. */
  private static final int PLAN_EVERY = 12;

  /** The packets of one event share their luck, so at most this many are counted. */
  private static final int MAX_PACKETS = 4;

  private final Explanation explanation = new Explanation();
  private final BlackoutFilter blackouts = new BlackoutFilter(explanation);
  private final Planner planner;
  private final RandomGenerator random;
  private final double intervalMicros;
  private boolean hasStarted;
  private long plannedMicros;
  private boolean hasLostSincePlan;

  SpectrumSelector(SpectrumSettings settings, LinkContext link) {
    planner = new Planner(explanation, settings, link);
    random = link.random();
    intervalMicros = (double) Durations.micros(link.interval());
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    if (!hasStarted) {
      hasStarted = true;
      plannedMicros = event.timeMicros();
    }
    int lost = countedLosses(event);
    blackouts.onEvent(event.channel(), Math.min(event.transmitted(), MAX_PACKETS) - lost, lost);
    explanation.refine();
    if (lost > 0) {
      planner.onLoss(event.channel());
      hasLostSincePlan = true;
    }
    double events = Math.max(0, (event.timeMicros() - plannedMicros) / intervalMicros);
    if (!blackouts.isHolding() && (hasLostSincePlan || events >= PLAN_EVERY)) {
      explanation.elapse(events);
      planner.plan(events);
      plannedMicros = event.timeMicros();
      hasLostSincePlan = false;
    }
    return planner.wanted();
  }

  /** Scales a long event down, rounding at random so that its share of losses is kept. */
  private int countedLosses(ConnectionEvent event) {
    if (event.transmitted() <= MAX_PACKETS) {
      return event.lost();
    }
    long scaled = (long) event.lost() * MAX_PACKETS + random.nextInt(event.transmitted());
    return (int) (scaled / event.transmitted());
  }
}
