package dev.afh.runtime.loop;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import java.util.Map;

/**
 * Passes a link's events to a selector, and the selector's wishes to the link. It owns what no
 * policy should repeat or be trusted with.
 */
public final class Loop {
  private final Link link;
  private final ChannelSelector selector;
  private final MapGuard guard;
  private final Score score;
  private final long spacingMicros;
  private ChannelMap sent;
  private long nextUpdateMicros = Long.MIN_VALUE;

  public Loop(LinkSettings settings, Link link, ChannelSelector selector) {
    this.link = link;
    this.selector = selector;
    guard = new MapGuard(settings);
    score = new Score(settings.interval());
    spacingMicros = Durations.micros(settings.minUpdateSpacing());
    sent = settings.allowedChannels();
  }

  /**
   * Handles one connection event.
   *
   * @throws PolicyFailure if the selector throws or returns no map
   */
  public void onEvent(ConnectionEvent event) {
    score.add(event);
    ChannelMap wanted = guard.correct(ask(event), sent);
    if (wanted.bits() != sent.bits()
        && event.timeMicros() >= nextUpdateMicros
        && link.canUpdate()) {
      link.update(wanted);
      sent = wanted;
      nextUpdateMicros = event.timeMicros() + spacingMicros;
      score.addUpdate();
    }
  }

  /** The metrics that any link can know, so far. */
  public Map<Metric, Double> metrics() {
    Map<Metric, Double> metrics = score.metrics();
    metrics.put(Metric.MAP_CORRECTIONS, (double) guard.corrections());
    return metrics;
  }

  private ChannelMap ask(ConnectionEvent event) {
    ChannelMap wanted;
    try {
      wanted = selector.onEvent(event);
    } catch (Throwable thrown) {
      throw PolicyFailure.of(at(event), thrown);
    }
    if (wanted == null) {
      throw new PolicyFailure(
          at(event) + " returned null; it must return a map, if only event.activeMap()");
    }
    return wanted;
  }

  private static String at(ConnectionEvent event) {
    return "onEvent at " + Durations.format(Durations.ofMicros(event.timeMicros()));
  }
}
