package dev.afh.api;

import java.time.Duration;

/** A connection's timing, which either end may change. Later releases may add default methods. */
public interface LinkParameters {
  /** The connection interval. */
  Duration interval();

  /** How many of its events the peripheral may sleep through after one that it answered. */
  int peripheralLatency();

  /** The link uses one connection event in so many; 1 without subrating. */
  int subrateFactor();

  /** The time from one event that the link uses to the next. */
  default Duration subratedInterval() {
    return interval().multipliedBy(subrateFactor());
  }
}
