package dev.afh.link;

import java.util.function.Consumer;

/** A simulated link to one peripheral, run one connection interval at a time. */
public interface SimulatedLink extends MapPort {
  /** The name of its peripheral. */
  String PEER = "peripheral";

  /** Connects. From now on it tells the listener what happens, on the caller's thread. */
  void start(Consumer<LinkEvent> listener);

  /** Runs the next connection interval. While the link is down, that has no report. */
  void step();

  /** The same, where another link takes the radio at this time. A first exchange is never cut. */
  default void step(long breakMicros) {
    step();
  }

  /** Lets the next connection interval pass, as the radio is busy. Only a booked link is asked. */
  default void skip() {
    throw new UnsupportedOperationException("this link cannot share a radio");
  }

  /** Has the present connection carry the packets of a host at each end. */
  void carry(HostData fromCentral, HostData fromPeripheral);
}
