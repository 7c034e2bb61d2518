package dev.afh.runtime.simulation.packet;

import static java.util.Objects.requireNonNull;

import dev.afh.link.HostData;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.MapUpdate;
import org.jspecify.annotations.Nullable;

/**
 * What one end of a connection sends (Vol 6, Part B, 4.5.9). A packet, even an empty one, is sent
 * again until it is acknowledged. A map update goes ahead of data that has not been tried, and a
 * host's data ahead of the model's own.
 */
final class Sender {
  private enum Pdu {
    EMPTY,
    DATA,
    HOST_DATA,
    MAP_UPDATE
  }

  private final DataQueue queue;
  private final @Nullable MapUpdate updates;
  private final Phy phy;
  private final int emptyMicros;
  private final int dataMicros;
  private final int mapUpdateMicros;

  private @Nullable HostData host;
  private @Nullable Pdu unacknowledged;
  private boolean hasArrived;
  private boolean moreData;

  /** Only the central has {@code updates}. */
  Sender(PacketSettings settings, DataQueue queue, @Nullable MapUpdate updates) {
    this.queue = queue;
    this.updates = updates;
    phy = settings.phy();
    emptyMicros = phy.packetMicros(0);
    dataMicros = phy.packetMicros(settings.payloadBytes());
    mapUpdateMicros = phy.packetMicros(PacketSettings.MAP_UPDATE_BYTES);
  }

  void carry(HostData data) {
    host = data;
  }

  boolean hasData(long nowMicros) {
    queue.offerUntil(nowMicros);
    return waitingPackets() > 0;
  }

  /** The time on air of its host's next packet; 0 if there is none. */
  int hostMicros() {
    return host == null || host.size() == 0 ? 0 : phy.packetMicros(host.nextBytes());
  }

  /** The time on air of the packet that it would send at this time. */
  int nextMicros(long nowMicros) {
    queue.offerUntil(nowMicros);
    return switch (next()) {
      case EMPTY -> emptyMicros;
      case DATA -> dataMicros;
      case HOST_DATA -> hostMicros();
      case MAP_UPDATE -> mapUpdateMicros;
    };
  }

  /** Sends that packet, and returns its time on air. */
  int send(long nowMicros) {
    int micros = nextMicros(nowMicros);
    if (unacknowledged == null) {
      unacknowledged = next();
      if (unacknowledged == Pdu.MAP_UPDATE) {
        requireNonNull(updates).send();
      }
    }
    boolean isData = unacknowledged == Pdu.DATA || unacknowledged == Pdu.HOST_DATA;
    moreData = isUpdateWaiting() || waitingPackets() > (isData ? 1 : 0);
    return micros;
  }

  /** The MD bit of the packet last sent. */
  boolean moreData() {
    return moreData;
  }

  /** The packet last sent has arrived intact. The other end ignores one that it already has. */
  void arrive(long nowMicros) {
    if (!hasArrived && unacknowledged == Pdu.DATA) {
      queue.deliver(nowMicros);
    } else if (!hasArrived && unacknowledged == Pdu.HOST_DATA) {
      requireNonNull(host).deliver();
    } else if (!hasArrived && unacknowledged == Pdu.MAP_UPDATE) {
      requireNonNull(updates).arrive();
    }
    hasArrived = true;
  }

  /** Reads an intact packet of the other end, and returns whether that acknowledges its own. */
  boolean readAcknowledgement(long nowMicros) {
    if (!hasArrived) {
      return false;
    }
    if (unacknowledged == Pdu.DATA) {
      queue.acknowledge(nowMicros);
    } else if (unacknowledged == Pdu.HOST_DATA) {
      requireNonNull(host).acknowledge();
    }
    unacknowledged = null;
    hasArrived = false;
    return true;
  }

  /** Whether a packet with a payload has been tried, and not acknowledged. */
  boolean mustRetry() {
    return unacknowledged != null && unacknowledged != Pdu.EMPTY;
  }

  boolean isMapUpdateNext() {
    return next() == Pdu.MAP_UPDATE;
  }

  private Pdu next() {
    if (unacknowledged != null) {
      return unacknowledged;
    } else if (isUpdateWaiting()) {
      return Pdu.MAP_UPDATE;
    } else if (host != null && host.size() > 0) {
      return Pdu.HOST_DATA;
    }
    return queue.size() > 0 ? Pdu.DATA : Pdu.EMPTY;
  }

  private int waitingPackets() {
    return queue.size() + (host == null ? 0 : host.size());
  }

  private boolean isUpdateWaiting() {
    return updates != null && updates.isWaiting();
  }
}
