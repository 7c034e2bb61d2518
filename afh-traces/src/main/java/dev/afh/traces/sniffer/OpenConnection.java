package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.traces.TraceSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds an access address's first packets back, until there are enough to tell how to read them.
 */
final class OpenConnection {
  private static final int HELD_HOPS = 100;
  private static final int MAX_HELD_PACKETS = 1024;

  /** A packet or two with an unknown access address are noise. */
  private static final int MIN_PACKETS_WITHOUT_REQUEST = 3;

  /** Under a host's bunched times, the odd reply looks like a copy of the central's packet. */
  private static final double NOTABLE_SHARE_OF_COPIES = 0.1;

  /** Even a map of two channels does not keep a link on one for so many events. */
  private static final int MAX_EVENTS_WITHOUT_HOP = 24;

  private final Supplier<String> name;
  private final Optional<ConnectRequest> request;
  private final TraceSink sink;
  private final List<AirPacket> held = new ArrayList<>();
  private @Nullable SniffedConnection connection;
  private @Nullable AirPacket last;
  private long packets;
  private long copies;
  private int hops;
  private int lastChannel;
  private long lastMicros = Long.MIN_VALUE;
  private boolean isAtJoin;
  private boolean hasStayedOnOneChannel;

  /** The name is asked for late, as a request may be repeated or go unanswered. */
  OpenConnection(Supplier<String> name, Optional<ConnectRequest> request, TraceSink sink) {
    this.name = name;
    this.request = request;
    this.sink = sink;
  }

  void noteJoin() {
    isAtJoin = true;
  }

  /** A file that is joined on continues the connection, unless its time goes back. */
  boolean isContinuedBy(AirPacket packet) {
    return !isAtJoin || packet.timeMicros() >= lastMicros;
  }

  void add(AirPacket packet) {
    if (last != null && packet.isCopyOf(last)) {
      copies++;
      return;
    }
    packets++;
    last = packet;
    isAtJoin = false;
    lastMicros = packet.timeMicros();
    if (connection != null) {
      connection.add(packet);
      return;
    }
    hops += packet.channel() != lastChannel ? 1 : 0;
    lastChannel = packet.channel();
    held.add(packet);
    if (hops == HELD_HOPS || held.size() == MAX_HELD_PACKETS) {
      release();
    }
  }

  Optional<SniffedConnection.Result> finish(long nowMicros) {
    if (held.size() >= (request.isPresent() ? 1 : MIN_PACKETS_WITHOUT_REQUEST)) {
      release();
    }
    if (connection != null && copies > NOTABLE_SHARE_OF_COPIES * packets) {
      sink.warn(
          "holds "
              + Text.count(copies, "packet")
              + " twice, as when captures that overlap were merged; the copies are left out");
    }
    // Another file's clock says nothing about what followed.
    return Optional.ofNullable(connection)
        .map(open -> open.finish(isAtJoin ? lastMicros : nowMicros));
  }

  /** Whether packets were left out because the sniffer did not hop with them. */
  boolean hasStayedOnOneChannel() {
    return hasStayedOnOneChannel;
  }

  private boolean staysOnOneChannel() {
    long laterEvents =
        IntStream.range(1, held.size())
            .filter(i -> held.get(i).microsAfter(held.get(i - 1)) > EventStarts.MAX_GAP_MICROS)
            .count();
    return laterEvents >= MAX_EVENTS_WITHOUT_HOP
        && lastChannel < ChannelMap.CHANNEL_COUNT
        && held.stream().allMatch(packet -> packet.channel() == lastChannel);
  }

  private void release() {
    if (staysOnOneChannel()) {
      hasStayedOnOneChannel = true;
      hops = 0;
    } else {
      connection = new SniffedConnection(name.get(), request, held, sink);
    }
    held.clear();
  }
}
