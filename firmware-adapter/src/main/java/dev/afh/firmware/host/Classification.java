package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import java.time.Duration;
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
  private long linkTimeFreeMicros = Long.MAX_VALUE;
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
    linkTimeFreeMicros = Long.MAX_VALUE;
    linkTimeHasPassed = false;
  }

  /**
   * Notes the link time of a report. In link time, the 1 s counts from the first report after an
   * answer.
   *
   * @param lagMicros how far link time may be behind the board's at this report
   */
  synchronized void reach(long linkMicros, long lagMicros) {
    linkTimeFreeMicros =
        Math.min(linkTimeFreeMicros, linkMicros + lagMicros + Durations.micros(SPACING));
    linkTimeHasPassed = linkMicros >= linkTimeFreeMicros;
  }

  public synchronized ChannelMap accepted() {
    return accepted;
  }
}
