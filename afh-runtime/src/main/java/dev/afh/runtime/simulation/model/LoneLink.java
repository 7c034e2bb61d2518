package dev.afh.runtime.simulation.model;

import dev.afh.api.Durations;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.Simulation;
import java.time.Duration;
import java.util.function.Consumer;

/** One link that has the radio to itself. */
public final class LoneLink implements Simulation {
  private final LinkModel link;
  private final long endMicros;
  private long eventsLeft;

  public LoneLink(LinkSettings settings, Air air, Duration duration, long seed) {
    link = Links.open(settings, air, seed);
    eventsLeft = duration.dividedBy(settings.interval());
    endMicros = eventsLeft * Durations.micros(settings.interval());
  }

  @Override
  public MapPort port() {
    return link;
  }

  @Override
  public void start(Consumer<LinkEvent> listener) {
    link.start(listener);
  }

  /** The hot loop. It is small and called often, so that the JIT compiles it early and alone. */
  @Override
  public boolean advance(int events) {
    int steps = (int) Math.min(events, eventsLeft);
    for (int i = 0; i < steps; i++) {
      link.step();
    }
    eventsLeft -= steps;
    return eventsLeft > 0;
  }

  @Override
  public void finish(Central central, Peer peer) {
    central.finish(peer, endMicros);
    link.addTotalsTo(peer.score());
  }
}
