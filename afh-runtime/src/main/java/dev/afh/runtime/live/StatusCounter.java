package dev.afh.runtime.live;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.PdrWindow;
import java.time.Duration;
import java.util.Arrays;

/** Counts what the live display shows, over all peers. */
final class StatusCounter {
  private static final int RECENT_PACKETS = 16;

  private final PdrWindow[] recent = new PdrWindow[ChannelMap.CHANNEL_COUNT];
  private ChannelMap active;
  private long transmitted;
  private long acknowledged;
  private long updates;
  private boolean hasPolicyFailed;

  StatusCounter(ChannelMap firstMap) {
    active = firstMap;
    Arrays.setAll(recent, channel -> new PdrWindow(RECENT_PACKETS));
  }

  void add(ConnectionEvent event) {
    active = event.activeMap();
    transmitted += event.transmitted();
    acknowledged += event.acknowledged();
    recent[event.channel()].add(event);
  }

  void addUpdate() {
    updates++;
  }

  void notePolicyFailure() {
    hasPolicyFailed = true;
  }

  LiveStatus status(
      Duration time, int connected, int peers, long dropped, ChannelMap wanted, ChannelMap sent) {

    return new LiveStatus(
        time,
        connected,
        peers,
        transmitted,
        acknowledged,
        updates,
        dropped,
        hasPolicyFailed,
        Arrays.stream(recent).map(window -> 1 - window.pdr()).toList(),
        wanted,
        sent,
        active,
        wanted.equals(sent) ? "" : obstacle(connected, sent));
  }

  private String obstacle(int connected, ChannelMap sent) {
    if (connected == 0) {
      return "a connection";
    }
    return active.equals(sent) ? "the spacing of updates" : "the last map's instant";
  }
}
