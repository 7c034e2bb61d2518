package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.Floor;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.link.Retention;
import dev.afh.runtime.settings.LinkSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A central with its connections: it passes their events to a selector each, and the one map that
 * they want together to a port. It owns what no policy should repeat or be trusted with, which is
 * the mask, the floor, pacing and scoring. Every command runs on it, and afh_central.c is its twin.
 *
 * <p>It has no thread and reads no clock. Call it from one thread at a time.
 */
public final class Central {
  private final LinkSettings settings;
  private final MapPort port;
  private final BiFunction<String, LinkContext, ChannelSelector> policy;
  private final PolicyCalls calls;
  private final RandomStream random;
  private final SharedMap shared;
  private final long spacingMicros;
  private final Map<String, Peer> peers = new LinkedHashMap<>();
  private final List<Peer> connected = new ArrayList<>();

  /** The selectors that wait for a connection, the latest last. */
  private final Deque<Spare> spares = new ArrayDeque<>();

  private @Nullable Peer current;

  private boolean isPolicyStopped;
  private boolean hasChangedHands;
  private long nextUpdateMicros = Long.MIN_VALUE;

  private record Spare(GuardedSelector selector, Peer lastPeer, Retention retention) {}

  /** The policy starts the selector of one connection. The seed is that of its random numbers. */
  public Central(
      LinkSettings settings,
      MapPort port,
      Function<LinkContext, ChannelSelector> policy,
      long seed,
      PolicyCalls calls) {
    this(settings, port, (peer, context) -> policy.apply(context), seed, calls);
  }

  /** With a policy that is told the name of each connection's peer. */
  public Central(
      LinkSettings settings,
      MapPort port,
      BiFunction<String, LinkContext, ChannelSelector> policy,
      long seed,
      PolicyCalls calls) {
    this.settings = settings;
    this.port = port;
    this.policy = policy;
    this.calls = calls;
    random = RandomStream.of(seed, RandomStream.Purpose.POLICY);
    shared =
        new SharedMap(
            connected, settings.allowedChannels(), new Floor(settings.minChannels()), port);
    spacingMicros = Durations.micros(settings.minUpdateSpacing());
  }

  /**
   * Handles the next event of the links. One of a peer that never connected is ignored.
   *
   * @throws PolicyFailure if the selector of the {@link #currentPeer} goes wrong
   */
  public void accept(LinkEvent event) {
    if (event instanceof LinkEvent.Report report) {
      onReport(report);
    } else {
      onChange(event);
    }
  }

  /**
   * Ends a peer's part in the run, at this link time.
   *
   * @throws PolicyFailure if its selector goes wrong
   */
  public void finish(Peer peer, long endMicros) {
    current = peer;
    shared.onChange();
    connected.remove(peer);
    peer.score().reach(endMicros);
    peer.endSelector();
    endSpares(Long.MAX_VALUE);
  }

  /** The one map for all that the connected peers want. */
  public ChannelMap wanted() {

    return connected.size() == 1 ? connected.get(0).wanted() : shared.wanted();
  }

  /**
   * Whether the links' wishes have little in common: the map last sent has less than half of the
   * channels that any one of them wants, or a third of all under a selector that several peers have
   * had.
   */
  public boolean isCrowded() {
    int size = port.sentMap().size();
    return (connected.size() > 1
            && connected.stream().allMatch(peer -> peer.wanted().size() > 2 * size))
        || (hasChangedHands && 3 * size < settings.allowedChannels().size());
  }

  /** Every peer that has connected, by name, the earliest first. */
  public Map<String, Peer> peers() {
    return Collections.unmodifiableMap(peers);
  }

  public List<Peer> connected() {
    return Collections.unmodifiableList(connected);
  }

  /** The peer whose event is being handled, or was last. */
  public Optional<Peer> currentPeer() {
    return Optional.ofNullable(current);
  }

  /** Drops the counts of a peer that is not connected. */
  public void forget(Peer peer) {
    peers.remove(peer.name());
    current = null;
  }

  /** Calls a peer's selector no more, and starts no other. It wants the allowed channels. */
  public void stopPolicy(Peer peer) {
    peer.stopPolicy();
    shared.onChange();
  }

  /** The same for every connection, also one to a new peer. */
  public void stopPolicy() {
    isPolicyStopped = true;
    spares.clear();
    connected.forEach(this::stopPolicy);
  }

  private void onReport(LinkEvent.Report report) {
    Peer peer = select(report.peer());
    if (peer == null) {
      return;
    }
    if (connected.size() > 1) {
      shared.onReport(peer, report);
    } else {
      peer.onReport(report, port);
    }
    long nowMicros = port.presentMicros(report.event().timeMicros());
    // Weighing several wishes takes long, so it is not done for a map that could not be sent.
    if (nowMicros >= nextUpdateMicros && (connected.size() == 1 || port.canUpdate())) {
      ChannelMap map = wanted();
      if (map.bits() != port.sentMap().bits() && port.canUpdate()) {
        nextUpdateMicros = nowMicros + spacingMicros;
        port.update(map);
      }
    }
  }

  private void onChange(LinkEvent event) {
    if (event instanceof LinkEvent.Skipped skipped) {
      find(skipped.peer()).ifPresent(peer -> peer.score().skip());
    } else if (event instanceof LinkEvent.MapAccepted accepted) {
      accepted
          .peer()
          .flatMap(this::find)
          .map(List::of)
          .orElse(connected)
          .forEach(peer -> peer.score().addUpdate());
    } else if (event instanceof LinkEvent.Survey survey) {
      for (Peer peer : connected) {
        current = peer;
        peer.onSurvey(survey.survey());
      }
    } else if (event instanceof LinkEvent.Connected start) {
      onConnected(start.peer(), start.parameters());
    } else if (event instanceof LinkEvent.ParametersChanged change) {
      find(change.peer()).ifPresent(peer -> peer.onParameters(change.parameters()));
    } else if (event instanceof LinkEvent.DropSurvived drop) {
      find(drop.peer())
          .ifPresent(peer -> peer.score().chargeDrop(drop.cause(), settings.supervisionTimeout()));
    } else if (event instanceof LinkEvent.Disconnected end) {
      find(end.peer()).ifPresent(peer -> onDisconnected(peer, end));
    } else if (event instanceof LinkEvent.Finished) {
      endSpares(Long.MAX_VALUE);
    }
  }

  private void onDisconnected(Peer peer, LinkEvent.Disconnected end) {
    shared.onChange();
    boolean wasLast = connected.remove(peer) && connected.isEmpty();
    long nowMicros = port.presentMicros(0);
    if (end.isHangUp()) {
      peer.score().hangUp(nowMicros);
    } else {
      peer.score().returnAt(nowMicros);
      end.drop().ifPresentOrElse(peer.score()::drop, peer.score()::loseLink);
    }
    Retention retention = Retention.after(end, nowMicros, settings.retention());
    boolean isKept = retention.holdsAt(nowMicros);
    if (isKept) {
      peer.releaseSelector()
          .ifPresent(selector -> spares.add(new Spare(selector, peer, retention)));
    }
    peer.endSelector();
    if (wasLast && !isKept) {
      // They would bring back the map that the port has just left.
      endSpares(Long.MAX_VALUE);
    }
  }

  /** Ends those that are not kept until this time. */
  private void endSpares(long nowMicros) {
    while (!spares.isEmpty() && !spares.element().retention.holdsAt(nowMicros)) {
      Spare spare = spares.remove();
      current = spare.lastPeer;
      spare.lastPeer.count(spare.selector.end());
    }
  }

  private void onConnected(String name, ConnectionParameters parameters) {
    Peer peer = peers.computeIfAbsent(name, unused -> new Peer(name, settings));
    current = peer;
    shared.onChange();
    if (!connected.contains(peer)) {
      connected.add(peer);
    }
    if (isPolicyStopped) {
      peer.stopPolicy();
    }
    // Each connection has random numbers of its own.
    RandomStream ofPeer = random.ofPeer(name);
    RandomStream own = peer.connections() == 0 ? ofPeer : ofPeer.split(peer.connections());
    LinkContext context = settings.context(parameters.interval(), own.generator());
    peer.connect(
        parameters,
        () -> {
          endSpares(port.presentMicros(0));
          current = peer;
          hasChangedHands |= !spares.isEmpty() && !spares.getLast().lastPeer.equals(peer);
          return spares.isEmpty()
              ? new GuardedSelector(link -> policy.apply(name, link), context, calls)
              : spares.removeLast().selector;
        });
  }

  private Optional<Peer> find(String name) {
    return Optional.ofNullable(select(name));
  }

  /** Events mostly come from the peer of the last, which spares a look-up. */
  private @Nullable Peer select(String name) {
    if (current == null || !current.name().equals(name)) {
      current = peers.get(name);
    }
    return current;
  }
}
