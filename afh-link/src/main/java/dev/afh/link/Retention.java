package dev.afh.link;

import dev.afh.api.Durations;
import java.time.Duration;

/**
 * The link time until which a central keeps what a connection has learned: its selector, and after
 * the last connection the map. Only a hang-up leaves anything, as the map may be why a link was
 * lost.
 */
public record Retention(long untilMicros) {
  public static final Retention NONE = new Retention(Long.MIN_VALUE);

  public static Retention after(LinkEvent.Disconnected end, long nowMicros, Duration rememberFor) {
    return end.isHangUp() ? new Retention(nowMicros + Durations.micros(rememberFor)) : NONE;
  }

  public boolean holdsAt(long nowMicros) {
    return nowMicros < untilMicros;
  }
}
