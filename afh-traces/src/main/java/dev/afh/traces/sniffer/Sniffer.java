package dev.afh.traces.sniffer;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.afh.io.Text;
import dev.afh.traces.TraceSink;
import dev.afh.traces.sniffer.SniffedConnection.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sorts sniffed packets into connections, by their access address. */
public final class Sniffer {
  /**
   * Noise that passes for packets has any access address. Its connections are the first to be
   * closed.
   */
  private static final int MAX_OPEN = 256;

  private static final int MAX_LISTED = 10;
  private static final double MOSTLY = 0.9;

  private final TraceSink sink;
  private final Map<Key, OpenConnection> open = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Integer, Long> nowBySource = new HashMap<>();
  private final Multiset<Integer> uses = HashMultiset.create();
  private final Multiset<Kind> kinds = EnumMultiset.create(Kind.class);
  private final List<String> dropped = new ArrayList<>();
  private long advertisingPackets;
  private long requests;
  private long dataPackets;
  private long corruptPackets;

  private boolean hasStayedOnOneChannel;

  private record Key(int source, int accessAddress) {}

  public Sniffer(TraceSink sink) {
    this.sink = sink;
  }

  /** Takes a packet from one of the capture's sniffers. */
  public void add(int source, AirPacket packet) {
    nowBySource.put(source, packet.timeMicros());
    if (packet.pdu().isAdvertising()) {
      advertisingPackets++;
      Optional<ConnectRequest> request = ConnectRequest.in(packet);
      if (request.isPresent()) {
        requests++;
        start(new Key(source, request.get().accessAddress()), request);
      }
      return;
    }
    dataPackets++;
    corruptPackets += packet.isCorrupt() ? 1 : 0;
    Key key = new Key(source, packet.pdu().accessAddress());
    OpenConnection connection = open.get(key);
    if (connection != null && connection.isContinuedBy(packet)) {
      connection.add(packet);
    } else if (!packet.isCorrupt()) {
      start(key, Optional.empty()).add(packet);
    }
  }

  /** Notes that the packets from here on are from another file, which was joined to the last. */
  public void noteJoin() {
    open.values().forEach(OpenConnection::noteJoin);
  }

  public void finish() {
    open.forEach(this::finish);
    if (kinds.contains(Kind.FILTERED) && kinds.contains(Kind.USABLE)) {
      sink.warn(
          "has "
              + Text.count(kinds.count(Kind.FILTERED), "connection")
              + " whose empty packets were filtered out, and which cannot be used; "
              + EmptyPackets.REMEDY);
    }
    // A drop must not go unseen because the connection after it is the longer one.
    if (!dropped.isEmpty() && uses.size() > 1) {
      sink.warn("the link drops at the end of connection " + Text.firstOf(dropped, MAX_LISTED));
    }
  }

  private void finish(Key key, OpenConnection connection) {
    SniffedConnection.Result result =
        connection.finish(nowBySource.getOrDefault(key.source, Long.MIN_VALUE)).orElse(null);
    if (result != null) {
      kinds.add(result.kind());
      if (result.hasDropped()) {
        dropped.add(result.name());
      }
    }
    hasStayedOnOneChannel |= connection.hasStayedOnOneChannel();
  }

  /** What there was, for a capture that gave no event. */
  public Optional<String> contents() {
    if (dataPackets > 0) {
      return Optional.of(Text.count(dataPackets, "data packet") + ", but " + whyNoSample());
    }
    return advertisingPackets == 0
        ? Optional.empty()
        : Optional.of(
            "advertising only ("
                + Text.count(advertisingPackets, "packet")
                + ", with "
                + Text.count(requests, "connection request")
                + "); have the sniffer follow the peripheral, and then connect");
  }

  private String whyNoSample() {
    boolean hasPeripheral = kinds.contains(Kind.USABLE);
    if (corruptPackets > MOSTLY * dataPackets) {
      return Text.format(
          "%,d have a bad CRC; move the sniffer closer, and if the link is encrypted, give it the key",
          corruptPackets);
    } else if (kinds.contains(Kind.FILTERED)) {
      return "no empty ones, without which the loss cannot be told; " + EmptyPackets.REMEDY;
    } else if (!hasPeripheral && hasStayedOnOneChannel) {
      return "they stay on one channel, so the sniffer did not hop with the link, or its writer did not fill in the channels; have it follow the connection from its request";
    } else if (!hasPeripheral && kinds.contains(Kind.CENTRAL_ALONE)) {
      return "the peripheral never answers, so the link was not established or had already dropped; capture a connection from its start, and keep its empty packets";
    } else if (!hasPeripheral && kinds.contains(Kind.OFF_DATA_CHANNELS)) {
      return "its writer did not fill in their data channels; capture with a sniffer that does";
    }
    return "no two of a central in a row, which it takes to tell loss; move the sniffer closer and capture for longer, or, if the link is subrated, capture its LL_SUBRATE_IND";
  }

  private OpenConnection start(Key key, Optional<ConnectRequest> request) {
    Key closing =
        open.containsKey(key) || open.size() < MAX_OPEN ? key : open.keySet().iterator().next();
    OpenConnection earlier = open.remove(closing);
    if (earlier != null) {
      finish(closing, earlier);
    }
    OpenConnection connection = new OpenConnection(() -> name(key.accessAddress), request, sink);
    open.put(key, connection);
    return connection;
  }

  private String name(int accessAddress) {
    int before = uses.add(accessAddress, 1);
    return Text.format("0x%08x", accessAddress) + (before == 0 ? "" : "#" + (before + 1));
  }
}
