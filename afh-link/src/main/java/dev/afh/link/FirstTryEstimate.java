package dev.afh.link;

import java.util.Optional;

/**
 * Tells whether each event's first packet was acknowledged, where a link gives counts without their
 * order. Only events with both losses and acknowledgements are in doubt:
 *
 * <ul>
 *   <li>On a link that sends one packet at a time, an event with one acknowledgement and no timeout
 *       was retried until it got through, so its first try was lost.
 *   <li>Otherwise any try is equally likely to have been the first, apart from a timeout, which
 *       closed the event.
 * </ul>
 */
public final class FirstTryEstimate {

  /**
   * Events with several acknowledgements less those with one, which is positive for a full queue.
   */
  private long backlog;

  /** Chances are rounded to yes or no, and what is left over goes to the next event in doubt. */
  private double carry = 0.5;

  /** For the link's next event, which has at least one packet. */
  public boolean next(int transmitted, int acknowledged, Optional<Boolean> rxTimeout) {
    backlog += acknowledged > 1 ? 1 : -acknowledged;
    if (acknowledged == 0 || acknowledged == transmitted) {
      return acknowledged > 0;
    }
    boolean endsInTimeout = rxTimeout.orElse(backlog > 0);
    if (!endsInTimeout && acknowledged == 1) {
      return false;
    }

    carry += (double) acknowledged / (transmitted - (endsInTimeout ? 1 : 0));
    boolean isAcknowledged = carry >= 1;
    carry -= isAcknowledged ? 1 : 0;
    return isAcknowledged;
  }
}
