package dev.afh.runtime.live;

import dev.afh.api.Durations;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.host.LinkTracker;
import dev.afh.firmware.host.LivePort;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.Watchdog;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the central on a thread of its own, behind a queue, so that no port ever waits for a policy.
 * If the policy fails or hangs, the links stay up without it.
 */
final class LiveCentral {
  private static final Duration CATCH_UP = Duration.ofSeconds(2);

  /** A proxied host may meet new addresses without end, and memory must not grow with them. */
  private static final int MAX_PEERS = 1000;

  private final LiveSettings settings;
  private final LivePort port;
  private final WallClock timeouts;
  private final Warnings warnings;
  private final Consumer<LinkEvent.Report> afterDecision;
  private final EventQueue queue = new EventQueue();
  private final Map<String, LivePeer> peers = new LinkedHashMap<>();
  private final Central central;
  private final StatusCounter counter;
  private final PolicyThread thread;
  private boolean isHandling;

  /** Why the policy is no longer used on any link of a proxy. */
  private @Nullable String failure;

  private boolean hasForgottenPeers;
  private long crowdingKnownUntilNanos;
  private long connections;

  LiveCentral(
      LiveSettings settings,
      LivePort port,
      WallClock clock,
      Warnings warnings,
      Consumer<LinkEvent.Report> afterDecision) {
    this.settings = settings;
    this.port = port;
    timeouts = clock.timeouts();
    crowdingKnownUntilNanos = timeouts.nanos();
    this.warnings = warnings;
    this.afterDecision = afterDecision;
    ConfiguredPolicy policy = settings.policy().configured();
    thread = new PolicyThread(policy.installed());
    central =
        new Central(
            settings.link(), port, context -> policy.start(context), settings.seed(), thread);
    counter = new StatusCounter(settings.link().allowedChannels());
  }

  void start() {
    thread.start(this::step, this::onFailure);
  }

  /** Takes an event without ever waiting. */
  void offer(LinkEvent event) {
    queue.offer(event);
  }

  /** How things stand, where so many peers are expected. */
  LiveStatus status(int expectedPeers) {
    Duration time = Durations.ofMicros(port.timeMicros());
    return thread.getLocked(
        () ->
            counter.status(
                time,
                central.connected().size(),
                Math.max(expectedPeers, central.connected().size()),
                dropped(),
                central.wanted(),
                port.sentMap()));
  }

  List<LivePeer.Counts> peerCounts() {
    return thread.getLocked(
        () ->
            peers.values().stream()
                .map(live -> live.counts(central.connected().contains(live.peer)))
                .toList());
  }

  /** Gives a slow policy a moment to catch up, and returns every peer that has connected. */
  Map<String, LivePeer> finish(long endMicros) {
    timeouts.await(queue::isIdle, CATCH_UP);
    queue.discardWaiting();
    thread.runLocked(
        () -> {
          central.peers().values().forEach(peer -> peer.score().reach(endMicros));
          // Selectors end on the policy's thread, where a hang is noticed.
          central
              .connected()
              .forEach(peer -> offer(new LinkEvent.Disconnected(peer.name(), Optional.empty())));
          offer(new LinkEvent.Finished());
        });
    timeouts.await(queue::isIdle, Watchdog.PATIENCE.plus(CATCH_UP));
    thread.stop();
    thread.runLocked(() -> central.peers().values().forEach(this::live));
    return peers;
  }

  /** The reports and surveys that the policy was too slow for. */
  long dropped() {
    return queue.dropped();
  }

  private void step() {
    LinkEvent event = queue.poll();
    if (event != null) {
      thread.runLocked(
          () -> {
            thread.endIfReplaced();
            isHandling = true;
            handle(event);
            isHandling = false;
            queue.markHandled();
          });
    }
  }

  private void onFailure(String reason) {
    if (isHandling) {
      fail(reason);
      isHandling = false;
      queue.markHandled();
    }
  }

  private void handle(LinkEvent event) {
    if (event instanceof LinkEvent.Report report) {
      LivePeer peer = peers.get(report.peer());
      if (peer != null) {
        peer.count(report);
      }
      counter.add(report.event());
    } else if (event instanceof LinkEvent.MapAccepted && !central.connected().isEmpty()) {
      counter.addUpdate();
      checkCrowding();
    } else if (event instanceof LinkEvent.Connected start) {
      makeRoomFor(start.peer());
    } else if (event instanceof LinkEvent.Disconnected end && end.drop().isPresent()) {
      Optional.ofNullable(peers.get(end.peer())).ifPresent(peer -> peer.drops++);
    }
    try {
      central.accept(event);
    } catch (PolicyFailure e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        // It ends the policy's thread, where the heap is searched for whoever has filled it.
        throw e;
      }
      thread.endIfReplaced();
      fail(e.reason());
    }
    if (event instanceof LinkEvent.Report report) {
      afterDecision.accept(report);
    } else if (event instanceof LinkEvent.Connected) {
      LivePeer peer = live(central.currentPeer().orElseThrow());
      peer.lastConnection = ++connections;
      if (failure != null) {
        peer.fail(failure, central);
      }
    }
  }

  private void checkCrowding() {
    if (central.isCrowded()) {
      if (timeouts.nanos() - crowdingKnownUntilNanos >= 0) {
        warnings.warn(
            "the peers may suffer on different channels, as the map that they share is down to "
                + port.sentMap().size()
                + "; one more interferer could strike them all, so raise link.min_channels to keep more, or set link.remember_for=0s if they connect in turn");
      }
      crowdingKnownUntilNanos = timeouts.nanos() + LinkTracker.NOTICE_MEMORY.toNanos();
    }
  }

  private LivePeer live(Peer peer) {
    return peers.computeIfAbsent(peer.name(), name -> new LivePeer(peer));
  }

  /** Forgets the peer that connected longest ago, so that passers-by push out no regular. */
  private void makeRoomFor(String name) {
    if (peers.size() < MAX_PEERS || peers.containsKey(name)) {
      return;
    }
    peers.values().stream()
        .filter(live -> !central.connected().contains(live.peer))
        .min(Comparator.comparingLong(live -> live.lastConnection))
        .map(live -> live.peer)
        .ifPresent(
            oldest -> {
              central.forget(oldest);
              peers.remove(oldest.name());
            });
    if (!hasForgottenPeers) {
      hasForgottenPeers = true;
      warnings.warn(
          "over "
              + Text.count(MAX_PEERS, "peer")
              + " have connected, so the results leave out the earliest; a recording has them all");
    }
  }

  /** On a proxy, whose links never stop coming, the first failure ends the policy for them all. */
  private void fail(String reason) {
    Peer peer = central.currentPeer().orElseThrow();
    String warning =
        "policy '" + settings.policy().label() + "' failed on " + peer.name() + ": " + reason;
    live(peer).fail(reason, central);
    counter.notePolicyFailure();
    port.stopRemembering();
    if (settings.isProxied()) {
      String stopped = "it was stopped after failing on " + peer.name();
      failure = stopped;
      central.connected().forEach(other -> live(other).fail(stopped, central));
      central.stopPolicy();
      warnings.warn(warning + "; every link goes on without it, on the allowed channels");
    } else if (central.connected().contains(peer)) {
      warnings.warn(warning + "; the link stays up, on the allowed channels");
    }
  }
}
