package dev.afh.runtime.metrics;

import dev.afh.api.ConnectionEvent;

/**
 * Counts the time for which a link is down, and the packets that fall into that time, so that they
 * are not held against it a second time. A drop begins after the last packet that got through, and
 * a link is up again only with a packet that gets through.
 */
final class Downtime {
  private static final long NEVER = Long.MAX_VALUE;

  private long micros;
  private long transmitted;
  private long acknowledged;

  /** The packets lost since the last that got through, and the time of the first of them. */
  private long silentPackets;

  private long silentFromMicros;
  private boolean isDown;
  private long downFromMicros;

  /** The first packet to get through from this time on starts the reconnection. */
  private long givenUpMicros;

  private long reconnectMicros;
  private long reconnectedMicros;

  void add(ConnectionEvent event, long nowMicros) {
    if (isDown && staysDown(event, nowMicros)) {
      transmitted += event.transmitted();
      acknowledged += event.acknowledged();
    } else if (event.acknowledged() > 0) {
      silentPackets = 0;
    } else {
      silentFromMicros = silentPackets == 0 ? nowMicros : silentFromMicros;
      silentPackets += event.transmitted();
    }
  }

  /** Takes the link down from now on. Nothing changes if it is down already. */
  void disconnect(long nowMicros) {
    if (!isDown) {
      begin(nowMicros, 0, 0);
    }
  }

  /**
   * Takes the link down from the start of its silence. Nothing changes if it is down already.
   *
   * @param waitMicros from the start of the silence until the link is given up
   */
  void drop(long nowMicros, long waitMicros, long reconnectMicros) {
    if (!isDown) {
      transmitted += silentPackets;
      begin(silentPackets > 0 ? silentFromMicros : nowMicros, waitMicros, reconnectMicros);
    }
  }

  boolean isDown() {
    return isDown;
  }

  long micros(long endMicros) {
    return micros + (isDown ? Math.max(0, endMicros - downFromMicros) : 0);
  }

  long transmitted() {
    return transmitted;
  }

  long acknowledged() {
    return acknowledged;
  }

  private void begin(long fromMicros, long waitMicros, long newReconnectMicros) {
    isDown = true;
    silentPackets = 0;
    downFromMicros = fromMicros;
    givenUpMicros = fromMicros + waitMicros;
    reconnectMicros = newReconnectMicros;
    reconnectedMicros = NEVER;
  }

  private boolean staysDown(ConnectionEvent event, long nowMicros) {
    if (event.acknowledged() > 0 && nowMicros >= givenUpMicros) {
      reconnectedMicros = Math.min(reconnectedMicros, nowMicros + reconnectMicros);
      if (nowMicros >= reconnectedMicros) {
        micros += nowMicros - downFromMicros;
        isDown = false;
      }
    }
    return isDown;
  }
}
