package dev.afh.benchmarks;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.nordic.NordicOpcode;
import dev.afh.firmware.transport.SocketTransport;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Recorder;

/** A host or a controller that sends stamped data, times what it gets, and accepts any command. */
final class LoadedEnd implements AutoCloseable {
  static final int PAYLOAD_BYTES = 251;

  final Recorder delayNanos = new Recorder(3);
  final AtomicLong dataReceived = new AtomicLong();
  final AtomicLong mapsReceived = new AtomicLong();
  volatile ChannelMap map = ChannelMap.ALL;
  volatile boolean isReporting;

  private final Transport transport;

  LoadedEnd(SocketChannel socket, H4Framer.Sender otherEnd) throws IOException {
    transport = new SocketTransport(socket);
    Threads.start("loaded end", () -> read(otherEnd));
  }

  static LoadedEnd host(int port) throws IOException {
    return new LoadedEnd(
        SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)),
        H4Framer.Sender.CONTROLLER);
  }

  static Packet data(int handle) {
    long now = System.nanoTime();
    return Packet.aclData(
        handle,
        Packet.FIRST_FROM_CONTROLLER,
        new Bytes()
            .fourOctets((int) now)
            .fourOctets((int) (now >>> 32))
            .octets(new byte[PAYLOAD_BYTES - Long.BYTES])
            .toArray());
  }

  synchronized void send(byte[] bytes) {
    try {
      transport.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    transport.close();
  }

  private void read(H4Framer.Sender otherEnd) {
    H4Framer framer = H4Framer.lossless(otherEnd, this::take, stray -> {});
    byte[] buffer = new byte[65_536];
    try {
      while (true) {
        framer.feed(buffer, 0, transport.read(buffer));
      }
    } catch (IOException closed) {
      // The benchmark is over.
    }
  }

  private void take(Packet packet) {
    if (packet.type() == Packet.Type.ACL_DATA) {
      delayNanos.recordValue(System.nanoTime() - packet.parameters().eightOctets());
      dataReceived.incrementAndGet();
    } else if (packet.type() == Packet.Type.COMMAND) {
      Bytes answer = new Bytes().octet(1).twoOctets(packet.code()).octet(0);
      if (packet.code() == Opcode.READ_LOCAL_VERSION.code()) {
        answer.octet(13).twoOctets(Nordic.VIRTUAL.revision()).hex("0D 59 00");
        answer.twoOctets(Nordic.VIRTUAL.subversion());
      } else if (packet.code() == Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code()) {
        map = ChannelMap.fromBytes(packet.parameters().octets(5));
        mapsReceived.incrementAndGet();
      }
      send(Packet.event(EventCode.COMMAND_COMPLETE, answer.toArray()).toBytes());
      isReporting |= packet.code() == NordicOpcode.QOS_REPORT_ENABLE.code();
    }
  }
}
