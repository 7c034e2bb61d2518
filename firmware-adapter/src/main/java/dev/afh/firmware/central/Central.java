package dev.afh.firmware.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.PacketTap;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a board connected to its peers, through lost links and a port that comes and goes. It has a
 * thread that reads and one that sends, and neither ever waits for its user.
 */
public final class Central implements AutoCloseable {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(9);

  private final CentralSettings settings;
  private final PacketTap tap;
  private final Consumer<LinkEvent> listener;
  private final Classification classification = new Classification();
  private final LinkTracker tracker;
  private final Connector connector;
  private final Backoff backoff = new Backoff();
  private final AtomicLong noiseBytes = new AtomicLong();
  private final AtomicLong droppedPackets = new AtomicLong();
  private volatile @Nullable Board board;
  private volatile boolean isStopped;
  private @Nullable Thread thread;

  /**
   * What went wrong on the wire. Complete once the central is closed.
   *
   * @param droppedPackets advertising reports and ACL data for which a queue had no room
   * @param excessNaks reports with more NAKs than intact packets
   */
  public record Health(
      long noiseBytes, long malformedEvents, long droppedPackets, long excessNaks) {}

  /** The listener is called from the central's threads, and must not block. */
  public Central(CentralSettings settings, PacketTap tap, Consumer<LinkEvent> listener) {
    this.settings = settings;
    this.tap = tap;
    this.listener = listener;
    tracker = new LinkTracker(listener, classification);
    connector = new Connector(settings, listener, tracker::hasEverReported);
  }

  public void start() {
    thread = Threads.start("central", this::run);
  }

  /** Link time: 0 at the first report. While no link is up, it follows the wall clock. */
  public long timeMicros() {
    return tracker.timeMicros();
  }

  /** The map that the controller has, or is just being given. */
  public ChannelMap sentMap() {
    return Objects.requireNonNullElseGet(classification.inFlight(), classification::accepted);
  }

  /** Whether a second has passed since the last map, and that map has reached its instant. */
  public boolean canUpdate() {
    return !isStopped && classification.isFree() && tracker.hasLinks() && !tracker.isUpdating();
  }

  /** Has a map sent, if {@link #canUpdate} still holds. Returns at once. */
  public void update(ChannelMap map) {
    Board open = board;
    if (open != null && canUpdate() && classification.claim(map)) {
      open.wake();
    }
  }

  public Health health() {
    return new Health(
        noiseBytes.get(), tracker.malformedEvents(), droppedPackets.get(), tracker.excessNaks());
  }

  /** Restores the full map and disconnects, if the board still answers. */
  @Override
  public void close() {
    isStopped = true;
    if (thread != null && !Threads.join(thread, CLOSE_PATIENCE)) {
      listener.accept(
          new LinkEvent.Failed(
              "the board did not let go in time, so it may keep its map and links; press its reset button"));
    }
  }

  private void run() {
    while (true) {
      try {
        useBoard();
        return;
      } catch (BoardException e) {
        if (!e.isTemporary() || !tracker.hasEverReported()) {
          listener.accept(new LinkEvent.Failed(e.reason()));
          return;
        } else if (!isStopped) {
          listener.accept(
              new LinkEvent.Notice(
                  e.reason() + ". Trying again in " + Durations.format(backoff.fail())));
        }
        while (!backoff.isReady() && !isStopped) {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        if (isStopped) {
          listener.accept(
              new LinkEvent.Failed(
                  "the board was out of reach at the end, so it may keep its map until it is reset: "
                      + e.reason()));
          return;
        }
      } catch (RuntimeException e) {
        listener.accept(new LinkEvent.Failed("this is a fault in afh; please report it: " + e));
        throw e;
      }
    }
  }

  private void useBoard() {
    Board opened = new Board(settings.port(), tap, tracker::onEvent);
    Session session = null;
    try (opened) {
      opened.initialise();
      classification.reset(opened.identity().isVirtual());
      session = new Session(settings, opened, tracker, classification, connector);
      board = opened;
      backoff.succeed();
      listener.accept(opened.identity());
      session.run(() -> isStopped);
    } finally {
      board = null;
      tracker.dropAll();
      noiseBytes.addAndGet(opened.hci().noiseBytes());
      droppedPackets.addAndGet(
          opened.droppedEvents() + (session == null ? 0 : session.droppedReplies()));
    }
  }
}
