package dev.afh.runtime.simulation;

import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import java.util.function.Consumer;

/** The links of one run, from its start to its end. */
public interface Simulation {
  /** Where the central's map goes. */
  MapPort port();

  /** From now on it tells the listener what happens, on the caller's thread. */
  void start(Consumer<LinkEvent> listener);

  /** Runs at most so many events, and returns whether any are left. */
  boolean advance(int events);

  /** After the last event, ends a peer's part, and adds to its score what no event has shown. */
  void finish(Central central, Peer peer);
}
