package dev.afh.runtime.simulation.packet;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.link.ChannelSelection;
import dev.afh.link.DropCause;
import dev.afh.link.HostData;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.medium.Medium;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A link whose packets have a length. It drops where a real one would, and then connects again,
 * with the full map and an empty queue.
 */
public final class PacketLink implements LinkModel {
  private static final long CONNECTED = -1;

  private final PacketConnection.Parts parts;
  private final RandomStream hopping;
  private final long intervalMicros;
  private final boolean isEstimated;
  private final DataQueue data;

  private PacketConnection connection;
  private long connections;
  private long nextMicros;
  private long reconnectMicros = CONNECTED;
  private Consumer<LinkEvent> listener = event -> {};
  private long guessedEvents;

  /** The run starts with the link up. */
  public PacketLink(LinkSettings link, Air air, long seed) {
    PacketSettings settings = link.packets().orElseThrow();
    parts =
        new PacketConnection.Parts(
            link,
            settings,
            new Medium(settings, air, seed),
            new DataQueue(settings, link.interval(), PacketSettings.Role.CENTRAL),
            new DataQueue(settings, link.interval(), PacketSettings.Role.PERIPHERAL),
            new RadioCharge(settings.phy()));
    data =
        settings.sender() == PacketSettings.Role.CENTRAL
            ? parts.centralQueue()
            : parts.peripheralQueue();
    hopping = RandomStream.of(seed, RandomStream.Purpose.HOPPING);
    intervalMicros = Durations.micros(link.interval());
    isEstimated = air.isEstimated();
    connection = connect();
  }

  @Override
  public void start(Consumer<LinkEvent> newListener) {
    listener = newListener;
    listener.accept(new LinkEvent.Connected(PEER, parts.link().parameters()));
  }

  @Override
  public void step() {
    long anchorMicros = nextMicros;
    nextMicros += intervalMicros;
    if (!connection.isAlive()) {
      if (reconnectMicros == CONNECTED) {
        disconnect(anchorMicros - intervalMicros);
      }
      data.refuseUntil(anchorMicros - 1);
      if (anchorMicros < reconnectMicros) {
        return;
      }
      reconnectMicros = CONNECTED;
      connection = connect();
    }
    boolean wasEstablished = connection.isEstablished();
    LinkEvent.Report report = connection.runEvent(anchorMicros);
    if (connection.isEstablished()) {
      if (!wasEstablished) {
        listener.accept(new LinkEvent.Connected(PEER, parts.link().parameters()));
      }
      guessedEvents += connection.isGuess() ? 1 : 0;
      listener.accept(report);
    }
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
    listener.accept(new LinkEvent.MapAccepted(map));
  }

  @Override
  public void addTotalsTo(Score score) {
    if (isEstimated) {
      score.setGuessedEvents(guessedEvents);
    }
    score.setPackets(
        data.counts(nextMicros, parts.settings().payloadBytes(), parts.charge().nanocoulombs()));
  }

  /** Each connection has its own access address, and so its own hopping. */
  private PacketConnection connect() {
    boolean isFirst = connections == 0;
    return new PacketConnection(
        parts,
        ChannelSelection.of(parts.link().channelSelection(), hopping.bits(connections++)),
        isFirst);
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
      listener.accept(new LinkEvent.Disconnected(PEER, Optional.of(cause)));
    }
  }
}
