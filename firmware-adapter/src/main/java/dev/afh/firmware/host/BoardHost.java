package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.PortContext;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a board connected to its peers, through lost links and a port that comes and goes. It has a
 * thread that reads and one that sends, and neither ever waits for its user.
 */
public final class BoardHost implements LivePort {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(9);

  private final HostSettings settings;
  private final PortContext context;

  private final Classification classification;
  private final LinkTracker tracker;
  private final Connector connector;
  private final Backoff backoff;
  private volatile @Nullable Board board;
  private volatile boolean isStopped;
  private @Nullable Thread thread;

  public BoardHost(HostSettings settings, PortContext context) {
    this.settings = settings;
    this.context = context;

    classification = new Classification(context.clock());
    backoff = new Backoff(context.clock());
    tracker = new LinkTracker(context, classification, settings.rememberFor());
    connector = new Connector(settings, context, tracker::hasEverReported);
  }

  @Override
  public void start() {
    thread = context.startThread("board host", this::run);
  }

  @Override
  public long timeMicros() {
    return tracker.timeMicros();
  }

  @Override
  public void stopRemembering() {
    tracker.stopRemembering();
  }

  @Override
  public boolean hasController() {
    return board != null;
  }

  /** The map that the controller has, or is just being given. */
  @Override
  public ChannelMap sentMap() {
    return Objects.requireNonNullElseGet(classification.inFlight(), classification::accepted);
  }

  @Override
  public boolean canUpdate() {
    return !isStopped && tracker.canUpdate();
  }

  /** Has a map sent, if {@link #canUpdate} still holds. Returns at once. */
  @Override
  public void update(ChannelMap map) {
    Board open = board;
    if (open != null && canUpdate() && classification.claim(map)) {
      open.wake();
    }
  }

  /** Restores the full map and disconnects, if the board still answers. */
  @Override
  public void close() {
    isStopped = true;
    if (thread != null && !Threads.join(thread, CLOSE_PATIENCE)) {
      context.fail(
          "the board did not let go in time, so it may keep its map and links; press its reset button");
    }
  }

  private void run() {
    while (true) {
      try {
        useBoard();
        return;
      } catch (BoardException e) {
        if (!e.isTemporary() || !tracker.hasEverReported()) {
          context.fail(e.reason());
          return;
        } else if (!isStopped) {
          context.warn(e.reason() + ". Trying again in " + Durations.format(backoff.fail()));
        }
        while (!backoff.isReady() && !isStopped) {
          context.clock().pause(Duration.ofMillis(10));
        }
        if (isStopped) {
          context.fail(
              "the board was out of reach at the end, so it may keep its map until it is reset: "
                  + e.reason());
          return;
        }
      }
    }
  }

  private void useBoard() {
    try (Board opened = new Board(settings.port(), context, tracker::onEvent)) {
      BoardMessage.Ready identity = opened.initialise();
      classification.reset(identity.isVirtual());
      tracker.setWaitsForAll(identity.queuesMaps());
      BoardSession session = new BoardSession(settings, context, opened, tracker, connector);
      board = opened;
      backoff.succeed();
      context.messages().accept(identity);
      session.run(() -> isStopped);
    } finally {
      board = null;
      tracker.dropAll();
    }
  }
}
