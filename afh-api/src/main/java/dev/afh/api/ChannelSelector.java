package dev.afh.api;

import java.util.Map;

/**
 * Decides the channel map of one connection, or of one after another. Called by one thread at a
 * time.
 */
@FunctionalInterface
public interface ChannelSelector {

  /**
   * Returns the map wanted from now on; never null.
   *
   * <p>The runtime cuts it to the allowed channels, fills it up to the floor, and sends it if it is
   * new and the link can take an update. Until its instant, events still arrive on dropped
   * channels.
   */
  ChannelMap onEvent(ConnectionEvent event);

  /**
   * Receives an energy survey, between two events, if the policy requires {@link
   * Measurement#ENERGY}.
   */
  default void onSurvey(EnergySurvey survey) {}

  /**
   * Receives the connection's timing: before the first event, and again whenever its interval,
   * peripheral latency or subrating has changed.
   */
  default void onParameters(LinkParameters parameters) {}

  /**
   * An end has hung up. Return true to be handed to the next connection, to the same peer or
   * another, if one comes within {@code link.remember_for}. {@link #onParameters} is then called
   * before its first event, and link time goes on. After a drop, no selector is handed on.
   */
  default boolean onHangUp() {
    return false;
  }

  /**
   * Its last connection has ended, or the run has. Only {@link #counters()} is called after this.
   */
  default void onEnd() {}

  /** Totals of the policy's own, by {@code snake_case} name. Read when a connection ends. */
  default Map<String, Long> counters() {
    return Map.of();
  }
}
