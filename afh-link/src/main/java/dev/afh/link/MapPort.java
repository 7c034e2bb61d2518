package dev.afh.link;

import dev.afh.api.ChannelMap;

/**
 * Where a central's one map goes: to a simulated link, a board, or a proxied controller. When the
 * last connection has ended, a port returns to the allowed channels by itself, once the {@link
 * Retention} is over.
 */
public interface MapPort {
  /** The map last sent; at first, the allowed channels. */
  ChannelMap sentMap();

  /** Whether an update can start now, as the quickest link has reached the map last sent. */
  boolean canUpdate();

  /** Starts the Channel Map Update procedure. {@link LinkEvent.MapAccepted} confirms it. */
  void update(ChannelMap map);

  /**
   * The link time at which a map is chosen for an event. A simulated link waits for its policy, so
   * it is the event's own.
   */
  default long presentMicros(long eventMicros) {
    return eventMicros;
  }
}
