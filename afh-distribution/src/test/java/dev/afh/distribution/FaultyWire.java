package dev.afh.distribution;

import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.transport.SocketTransport;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;

/** Stands between a host and a virtual board, and lets a test spoil what passes. */
final class FaultyWire implements AutoCloseable {
  /** Every packet that the host has sent, as hex. */
  final List<String> fromHost = new CopyOnWriteArrayList<>();

  /** When each of them came, by the board's clock. */
  final List<Long> arrivals = new CopyOnWriteArrayList<>();

  /** The QoS reports that the board has sent. */
  final AtomicInteger reports = new AtomicInteger();

  /** The hex to pass on for the hex of a packet. */
  volatile UnaryOperator<String> toBoard = UnaryOperator.identity();

  volatile UnaryOperator<String> toHost = UnaryOperator.identity();
  volatile boolean splitsBytes;

  /** The start of a packet that the board's side still holds from an earlier host, as hex. */
  volatile String leftOver = "";

  private final ServerSocket server =
      ServerSocketChannel.open()
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1)
          .socket();

  FaultyWire(Emulator board) throws IOException {
    Threads.start(
        "wire",
        () -> {
          try {
            while (true) {
              Transport host = new SocketTransport(server.accept().getChannel());
              Transport controller =
                  new SocketTransport(
                      SocketChannel.open(
                          new InetSocketAddress(
                              InetAddress.getLoopbackAddress(), board.portNumber())));
              Threads.start(
                  "to board",
                  () ->
                      pump(
                          host,
                          controller,
                          H4Framer.Sender.HOST,
                          hex -> {
                            arrivals.add(board.clock.nanos());
                            fromHost.add(hex);
                            return toBoard.apply(hex);
                          }));
              Threads.start(
                  "to host",
                  () ->
                      pump(
                          controller,
                          host,
                          H4Framer.Sender.CONTROLLER,
                          hex -> {
                            reports.addAndGet(hex.startsWith("04 FF 0D 80") ? 1 : 0);
                            return toHost.apply(hex);
                          }));
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  /** Changes the first packet that starts so, and no other. */
  static UnaryOperator<String> once(String prefix, UnaryOperator<String> change) {
    AtomicBoolean isDone = new AtomicBoolean();
    return hex -> hex.startsWith(prefix) && !isDone.getAndSet(true) ? change.apply(hex) : hex;
  }

  String port() {
    return "tcp:127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void pump(
      Transport from, Transport to, H4Framer.Sender sender, UnaryOperator<String> change) {
    List<Packet> packets = new ArrayList<>();
    H4Framer framer = H4Framer.resynchronising(sender, packets::add, stray -> {});
    byte[] held = new Bytes().hex(sender == H4Framer.Sender.HOST ? leftOver : "").toArray();
    framer.feed(held, 0, held.length);
    Random random = new Random(1);
    byte[] buffer = new byte[4096];
    try (from;
        to) {
      while (true) {
        Bytes changed = new Bytes();
        framer.feed(buffer, 0, from.read(buffer));
        packets.forEach(packet -> changed.hex(change.apply(packet.toString())));
        packets.clear();
        byte[] bytes = changed.toArray();
        for (int start = 0, end; start < bytes.length; start = end) {
          end = splitsBytes ? Math.min(bytes.length, start + 1 + random.nextInt(9)) : bytes.length;
          to.write(Arrays.copyOfRange(bytes, start, end));
          LockSupport.parkNanos(splitsBytes ? 20_000 : 0);
        }
      }
    } catch (IOException closed) {
      // One end has gone, and so now has the other.
    }
  }
}
