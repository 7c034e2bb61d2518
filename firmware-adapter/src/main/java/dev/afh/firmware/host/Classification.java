package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The controller's one channel classification, and the rule that commands which set it be a second
 * apart (Core Specification, Vol 4, Part E, 7.8.19). No known controller enforces that, so the host
 * must.
 */
public final class Classification {
  public static final Duration SPACING = Duration.ofSeconds(1);

  private final WallClock clock;
  private ChannelMap accepted = ChannelMap.ALL;
  private @Nullable ChannelMap inFlight;
  private boolean isVirtual;

  // HCI's 1 s between classifications counts from the controller's answer, by which time the
  // command has surely arrived.
  private Deadline wallClockFree = Deadline.PASSED;
  private final Map<String, Long> freeMicrosByPeer = new HashMap<>();
  private boolean linkTimeHasPassed;

  public Classification(WallClock clock) {
    this.clock = clock;
  }

  /** After a reset. A command that was never answered may still have arrived. */
  public synchronized void reset(boolean isVirtualBoard) {
    isVirtual = isVirtualBoard;
    accepted = ChannelMap.ALL;
    if (inFlight != null) {
      answer(false);
    }
  }

  /** Whether a command may be sent. Only on a virtual board does a second of link time do. */
  public synchronized boolean isFree() {
    return inFlight == null && (wallClockFree.hasPassed() || (isVirtual && linkTimeHasPassed));
  }

  /** Claims the next command for a map, if one may be sent. */
  public synchronized boolean claim(ChannelMap map) {
    boolean isFree = isFree();
    if (isFree) {
      inFlight = map;
    }
    return isFree;
  }

  /** The map that has been claimed and not yet answered. */
  public synchronized @Nullable ChannelMap inFlight() {
    return inFlight;
  }

  public synchronized void answer(boolean isAccepted) {
    accepted = isAccepted && inFlight != null ? inFlight : accepted;
    inFlight = null;
    wallClockFree = clock.after(SPACING);
    freeMicrosByPeer.clear();
    linkTimeHasPassed = false;
  }

  /**
   * Notes the link time of a report. Links lag one another, so each counts the 1 s by itself, from
   * its first report after an answer.
   */
  synchronized void reach(String peer, long linkMicros) {
    if (isVirtual && !linkTimeHasPassed) {
      long freeMicros =
          freeMicrosByPeer.computeIfAbsent(peer, unused -> linkMicros + Durations.micros(SPACING));
      linkTimeHasPassed = linkMicros >= freeMicros;
    }
  }

  /** A link has ended, and its peer may never come again. */
  synchronized void forget(String peer) {
    freeMicrosByPeer.remove(peer);
  }

  public synchronized ChannelMap accepted() {
    return accepted;
  }
}
