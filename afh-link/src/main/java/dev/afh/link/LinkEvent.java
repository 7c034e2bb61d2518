package dev.afh.link;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.EnergySurvey;
import java.time.Duration;
import java.util.Optional;

/**
 * What happens on a central's connections, in order. A simulation, a board and a proxy all tell it
 * so. A peer is named by its address, or by what the experiment calls it.
 */
public sealed interface LinkEvent {
  /** Why a link went down here, or would have, if that is what this event tells. */
  default Optional<DropCause> drop() {
    return Optional.empty();
  }

  record Connected(String peer, ConnectionParameters parameters) implements LinkEvent {}

  record ParametersChanged(String peer, ConnectionParameters parameters) implements LinkEvent {}

  /**
   * One connection event.
   *
   * @param counter the event counter, unwrapped
   * @param missed the events just before it that the controller did not report
   * @param event what happened, as far as anyone knows. It is what is scored
   * @param observed what a policy is shown. A simulation knows more than a real central can
   * @param firstAcknowledged empty where the order of the event's tries is unknown
   */
  record Report(
      String peer,
      long counter,
      int missed,
      Duration interval,
      ConnectionEvent event,
      ConnectionEvent observed,
      Optional<Boolean> firstAcknowledged)
      implements LinkEvent {
    /** An event that tells all that is known of it. */
    public Report(String peer, long counter, int missed, Duration interval, ConnectionEvent event) {
      this(peer, counter, missed, interval, event, event, Optional.empty());
    }
  }

  record Survey(EnergySurvey survey) implements LinkEvent {}

  /** The radio was too busy for an event of this peer. Only a simulation knows that. */
  record Skipped(String peer) implements LinkEvent {}

  /**
   * The controller has taken a new map, which each connection will apply at its own instant.
   *
   * @param peer the one link that it is now sent on; empty where that is unknown, and counts for
   *     all
   */
  record MapAccepted(ChannelMap map, Optional<String> peer) implements LinkEvent {
    public MapAccepted(ChannelMap map) {
      this(map, Optional.empty());
    }
  }

  /**
   * A connection has ended.
   *
   * @param drop empty after a hang-up, and after any other loss, as of the controller itself
   * @param isHangUp whether an end has asked for it
   */
  record Disconnected(String peer, Optional<DropCause> drop, boolean isHangUp)
      implements LinkEvent {
    /** One that neither end has asked for. */
    public Disconnected(String peer, Optional<DropCause> drop) {
      this(peer, drop, false);
    }
  }

  /** The run is over, and no connection will follow. */
  record Finished() implements LinkEvent {}

  /** A real link would have dropped. The one-packet model goes on, so that runs stay comparable. */
  record DropSurvived(String peer, DropCause cause) implements LinkEvent {
    @Override
    public Optional<DropCause> drop() {
      return Optional.of(cause);
    }
  }
}
