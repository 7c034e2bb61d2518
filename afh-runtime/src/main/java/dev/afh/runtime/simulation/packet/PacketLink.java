package dev.afh.runtime.simulation.packet;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.link.ChannelSelection;
import dev.afh.link.DropCause;
import dev.afh.link.HostData;
import dev.afh.link.LinkEvent;
import dev.afh.link.RadioSchedule;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.medium.Medium;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A link whose packets have a length. It drops where a real one would, and then connects again,
 * with an empty queue.
 */
public final class PacketLink implements LinkModel {
  private static final long CONNECTED = -1;

  private final PacketConnection.Parts parts;
  private final RandomStream hopping;
  private final long intervalMicros;
  private final boolean isEstimated;
  private final DataQueue data;
  private final long firstMicros;
  private final Supplier<ChannelMap> firstMap;

  private PacketConnection connection;
  private long reconnections;
  private long nextMicros;
  private long reconnectMicros = CONNECTED;
  private Consumer<LinkEvent> listener = event -> {};
  private long guessedEvents;

  /** A link that is alone, and so starts each connection on the allowed channels. */
  public PacketLink(LinkSettings link, Air air, long seed) {
    this(PEER, link, air, seed, 0, link::allowedChannels);
  }

  /**
   * The link is up from its first event.
   *
   * @param firstMap the map that a connection starts on
   */
  public PacketLink(
      String peer,
      LinkSettings link,
      Air air,
      long seed,
      long firstMicros,
      Supplier<ChannelMap> firstMap) {
    this.firstMicros = firstMicros;
    this.firstMap = firstMap;
    nextMicros = firstMicros;
    PacketSettings settings = link.packets().orElseThrow();
    parts =
        new PacketConnection.Parts(
            peer,
            link,
            settings,
            new Medium(settings, air, seed),
            new DataQueue(settings, link.interval(), PacketSettings.Role.CENTRAL, firstMicros),
            new DataQueue(settings, link.interval(), PacketSettings.Role.PERIPHERAL, firstMicros),
            new RadioCharge(settings.phy()));
    data =
        settings.sender() == PacketSettings.Role.CENTRAL
            ? parts.centralQueue()
            : parts.peripheralQueue();
    hopping = RandomStream.of(seed, RandomStream.Purpose.HOPPING).ofPeer(peer);
    intervalMicros = Durations.micros(link.interval());
    isEstimated = air.isEstimated();
    connection = connect();
  }

  @Override
  public void start(Consumer<LinkEvent> newListener) {
    listener = newListener;
    if (!sentMap().equals(firstMap.get())) {
      connection = connect();
    }
    listener.accept(new LinkEvent.Connected(parts.peer(), parts.link().parameters()));
  }

  @Override
  public void step() {
    step(RadioSchedule.NEVER);
  }

  @Override
  public void step(long breakMicros) {
    long anchorMicros = nextMicros;
    if (!enterInterval()) {
      return;
    }
    boolean wasEstablished = connection.isEstablished();
    LinkEvent.Report report = connection.runEvent(anchorMicros, breakMicros);
    if (connection.isEstablished()) {
      if (!wasEstablished) {
        listener.accept(new LinkEvent.Connected(parts.peer(), parts.link().parameters()));
      }
      guessedEvents += connection.isGuess() ? 1 : 0;
      listener.accept(report);
    }
  }

  @Override
  public void skip() {
    long anchorMicros = nextMicros;
    if (enterInterval()) {
      connection.skipEvent(anchorMicros);
      if (connection.isEstablished()) {
        listener.accept(new LinkEvent.Skipped(parts.peer()));
      }
    }
  }

  /** The next anchor point. */
  public long nextMicros() {
    return nextMicros;
  }

  public boolean isUp() {
    return connection.isAlive() && connection.isEstablished();
  }

  @Override
  public void carry(HostData fromCentral, HostData fromPeripheral) {
    connection.carry(fromCentral, fromPeripheral);
  }

  /** How the first try of the last event went. */
  public Outcome firstTry() {
    return connection.firstTry();
  }

  @Override
  public ChannelMap sentMap() {
    return connection.maps().sent();
  }

  @Override
  public boolean canUpdate() {
    return connection.isAlive() && !connection.maps().isUnderWay();
  }

  @Override
  public void update(ChannelMap map) {
    connection.maps().start(map);
    listener.accept(new LinkEvent.MapAccepted(map, Optional.of(parts.peer())));
  }

  @Override
  public void addTotalsTo(Score score) {
    if (isEstimated) {
      score.setGuessedEvents(guessedEvents);
    }
    score.setPackets(
        data.counts(
            nextMicros - firstMicros,
            parts.settings().payloadBytes(),
            parts.charge().nanocoulombs()));
  }

  /** Moves on by an interval, and returns whether that has an event. */
  private boolean enterInterval() {
    long anchorMicros = nextMicros;
    nextMicros += intervalMicros;
    if (!connection.isAlive()) {
      if (reconnectMicros == CONNECTED) {
        disconnect(anchorMicros - intervalMicros);
      }
      data.refuseUntil(anchorMicros - 1);
      if (anchorMicros < reconnectMicros) {
        return false;
      }
      reconnectMicros = CONNECTED;
      reconnections++;
      connection = connect();
    }
    return true;
  }

  /** Each connection has its own access address, and so its own hopping. */
  private PacketConnection connect() {

    return new PacketConnection(
        parts,
        ChannelSelection.of(parts.link().channelSelection(), hopping.bits(reconnections)),
        firstMap.get(),
        reconnections == 0);
  }

  /** Ends the connection that the central gave up in the event at this time. */
  private void disconnect(long anchorMicros) {
    data.flush();
    reconnectMicros = anchorMicros + Score.RECONNECT_MICROS;
    if (connection.isEstablished()) {
      DropCause cause =
          connection.maps().hasPassedInstant()
              ? DropCause.INSTANT_PASSED
              : DropCause.SUPERVISION_TIMEOUT;
      listener.accept(new LinkEvent.Disconnected(parts.peer(), Optional.of(cause)));
    }
  }
}
