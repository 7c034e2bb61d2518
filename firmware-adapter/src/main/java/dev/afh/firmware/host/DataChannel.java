package dev.afh.firmware.host;

import static java.util.Objects.requireNonNull;

import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Packet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** ACL data: puts requests together, and sends replies as the controller's buffers allow. */
final class DataChannel {
  private static final int MAX_WAITING = 256;

  private final Consumer<Packet> out;
  private final int buffers;
  private final Map<Integer, LinkData> connections = new HashMap<>();
  private final Deque<Packet> waiting = new ArrayDeque<>();
  private final AtomicLong dropped;

  /** One link's frame in the making, and its packets in the controller's buffers. */
  private static final class LinkData {
    private final L2cap.Assembler assembler = new L2cap.Assembler();
    private final Consumer<String> refusals;
    private int inFlight;

    LinkData(Consumer<String> refusals) {
      this.refusals = refusals;
    }
  }

  DataChannel(Consumer<Packet> out, int buffers, AtomicLong dropped) {
    this.out = out;
    this.buffers = buffers;
    this.dropped = dropped;
  }

  void open(int handle, Consumer<String> refusals) {
    connections.put(handle, new LinkData(refusals));
  }

  /** The controller frees a closed connection's buffers without a word. */
  void close(int handle) {
    connections.remove(handle);
    waiting.removeIf(packet -> packet.code() == handle);
    flush();
  }

  void receive(Packet fragment) {
    LinkData connection = connections.get(fragment.code());
    if (connection != null) {
      // Every reply fits into the 27 bytes that any controller takes in one packet.
      connection
          .assembler
          .add(fragment)
          .flatMap(frame -> PeerRequests.answer(frame, connection.refusals))
          .ifPresent(
              reply ->
                  send(Packet.aclData(fragment.code(), Packet.FIRST_FROM_HOST, reply.toBytes())));
    }
  }

  void complete(int handle, int packets) {
    LinkData connection = connections.get(handle);
    if (connection != null) {
      connection.inFlight = Math.max(0, connection.inFlight - packets);
    }
    flush();
  }

  private void send(Packet packet) {
    if (waiting.size() < MAX_WAITING) {
      waiting.add(packet);
    } else {
      dropped.incrementAndGet();
    }
    flush();
  }

  private void flush() {
    while (!waiting.isEmpty()
        && connections.values().stream().mapToInt(connection -> connection.inFlight).sum()
            < buffers) {
      Packet packet = waiting.remove();
      requireNonNull(connections.get(packet.code())).inFlight++;
      out.accept(packet);
    }
  }
}
