package dev.afh.link;

/**
 * One end's supervision timer (Core Specification, Vol 6, Part B, 4.5.2). An event takes place if
 * it begins no later than the timeout after the last event with an intact packet.
 *
 * <p>Controllers round differently. Zephyr's runs one more event where the timeout is no multiple
 * of the interval, and NimBLE one fewer where it is one.
 */
public final class Supervision {
  /** A new connection that hears nothing in this many events has failed to be established. */
  private static final int EVENTS_TO_ESTABLISH = 6;

  private boolean isEstablished;
  private int events;

  /** From the last event with an intact packet to the last event. */
  private long silentMicros;

  public Supervision(boolean isEstablished) {
    this.isEstablished = isEstablished;
  }

  /** Notes an event, and returns whether the connection lives to see the next. */
  public boolean survives(boolean hasHeard, long intervalMicros, long timeoutMicros) {
    isEstablished |= hasHeard;
    silentMicros = hasHeard ? 0 : silentMicros + intervalMicros;
    return isEstablished
        ? silentMicros + intervalMicros <= timeoutMicros
        : ++events < EVENTS_TO_ESTABLISH;
  }

  public boolean isEstablished() {
    return isEstablished;
  }
}
