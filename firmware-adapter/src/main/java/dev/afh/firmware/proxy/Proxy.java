package dev.afh.firmware.proxy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.host.LivePort;
import dev.afh.firmware.transport.SocketListener;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Passes HCI between a host and its controller, tells its user of the host's links, and sends the
 * user's maps. Each side has a thread that reads and one that writes, and none waits for the user.
 */
public final class Proxy implements LivePort {
  private static final Duration TICK = Duration.ofMillis(20);
  private static final Duration REOPEN_PAUSE = Duration.ofMillis(250);
  private static final Duration JOIN_PATIENCE = Duration.ofMillis(500);

  /** For a host that does not read, and so keeps the controller's answers from being read. */
  private static final Duration SLOW_HOST_PATIENCE = Duration.ofSeconds(1);

  private static final Duration LEAVE_PATIENCE = Duration.ofSeconds(8);
  private static final Duration DRAIN_PATIENCE = Duration.ofSeconds(1);

  private final ProxySettings settings;
  private final WallClock clock;
  private final PortContext context;
  private final Runnable onListening;
  private final Adaptation adaptation;
  private final Relay relay;
  private final HostServer server;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private volatile boolean isStopped;

  /** Whether the user has been told that the controller is gone, and nothing has come from it. */
  private boolean isMissing;

  /** {@code hosts} is closed with the proxy. The context's tap sees the controller's side. */
  public Proxy(
      ProxySettings settings, SocketListener hosts, Runnable onListening, PortContext context) {
    this.settings = settings;
    this.onListening = onListening;
    clock = context.clock();
    this.context = context;
    adaptation = new Adaptation(settings, context);
    relay = new Relay(adaptation, context);
    server = new HostServer(hosts, relay, context, adaptation.tracker()::noticeOnce);
  }

  /**
   * Opens the port. Only now is it a failure if that cannot be done: later, the port is tried again
   * and again.
   */
  @Override
  public void start() {
    Endpoint controller;
    try {
      controller = open();
    } catch (BoardException e) {
      context.fail(e.reason());
      return;
    }
    threads.add(context.startThread("controller reader", () -> serve(controller)));
    threads.add(context.startThread("host server", server::serve));
    threads.add(context.startThread("proxy clock", this::tick));
    onListening.run();
  }

  @Override
  public long timeMicros() {
    return adaptation.tracker().timeMicros();
  }

  @Override
  public void stopRemembering() {
    adaptation.tracker().stopRemembering();
  }

  @Override
  public boolean hasController() {
    return relay.controller() != null && !relay.isControllerOutOfOrder();
  }

  @Override
  public boolean hasHost() {
    return relay.host() != null;
  }

  /** The user's last map. The controller gets what the host's own classification leaves of it. */
  @Override
  public ChannelMap sentMap() {
    return adaptation.policyMap();
  }

  @Override
  public boolean canUpdate() {
    return relay.canUpdate();
  }

  /** Has a map sent, if {@link #canUpdate} still holds. Returns at once. */
  @Override
  public void update(ChannelMap map) {
    relay.update(map);
  }

  /** Restores the host's map, masks and reports, and closes both sides. Links are left up. */
  @Override
  public void close() {
    restore();
    server.close();
    hangUp(relay.host());
    // Closing a serial port discards what it has not sent, which could cut a packet in two.
    clock.timeouts().await(relay::drain, DRAIN_PATIENCE);
    isStopped = true;
    hangUp(relay.controller());
    threads.forEach(thread -> Threads.join(thread, JOIN_PATIENCE));
  }

  private void tick() {
    while (!isStopped) {
      relay.tick();
      hangUp(relay.takeDismissedHost());
      clock.pause(TICK);
    }
  }

  private void restore() {
    relay.leave();
    Deadline hostEnd = clock.timeouts().after(SLOW_HOST_PATIENCE);
    Deadline end = clock.timeouts().after(LEAVE_PATIENCE);
    while (!relay.isRestored() && relay.controller() != null && !end.hasPassed()) {
      Endpoint host = relay.host();
      if (host != null && hostEnd.hasPassed() && relay.isHostSlow()) {
        host.close();
      }
      clock.pause(TICK);
    }
    if (!relay.isRestored()) {
      context.fail(
          "the controller was out of reach at the end, so it may keep afh's map until it is reset");
    }
  }

  private Endpoint open() {
    Endpoint controller = Endpoint.start("controller", settings.port().open(), clock);
    relay.attachController(controller);
    return controller;
  }

  private void serve(Endpoint first) {
    for (Endpoint controller = first; controller != null; controller = reopen()) {
      try {
        read(controller);
      } catch (IOException e) {
        if (!isStopped && !isMissing) {
          isMissing = true;
          context.warn(
              settings.port().name()
                  + " was lost ("
                  + e.getMessage()
                  + "); afh hangs up on the host, as unplugging would, and waits for both to come back");
        }
      } finally {
        relay.detachController();
        controller.close();
        hangUp(relay.takeDismissedHost());
      }
    }
  }

  private void read(Endpoint controller) throws IOException {
    byte[] buffer = new byte[Endpoint.CAPACITY];
    while (true) {
      int count = controller.read(buffer);
      if (count > 0) {
        isMissing = false;
        relay.fromController(buffer, count);
      }
      Endpoint host = relay.host();
      if (host != null) {
        host.awaitBelow(Endpoint.CAPACITY);
      }
    }
  }

  /** Null once the proxy is closed. */
  private @Nullable Endpoint reopen() {
    while (!isStopped) {
      clock.pause(REOPEN_PAUSE);
      try {
        Endpoint controller = isStopped ? null : open();
        if (controller != null && isStopped) {
          controller.close();
        }
        return controller;
      } catch (BoardException stillGone) {
        // The user has been told.
      }
    }
    return null;
  }

  private static void hangUp(@Nullable Endpoint endpoint) {
    if (endpoint != null) {
      endpoint.closeAfterWriting();
    }
  }
}
