package dev.afh.distribution;

import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.snoop.Btsnoop;
import dev.afh.firmware.transport.SocketTransport;
import dev.afh.firmware.transport.Transport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands between one host and a loopback port, and captures what passes. */
final class CapturingWire implements AutoCloseable {
  /** The bytes that were no part of a packet. */
  final AtomicInteger strayBytes = new AtomicInteger();

  private final ServerSocket server =
      ServerSocketChannel.open()
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1)
          .socket();
  private final ByteArrayOutputStream capture = new ByteArrayOutputStream();
  private final Btsnoop snoop =
      new Btsnoop(
          Nordic.VENDOR,
          record -> {
            capture.writeBytes(record);
            return true;
          });

  CapturingWire(int controllerPort) throws IOException {
    capture.writeBytes(Btsnoop.header());
    Threads.start(
        "wire",
        () -> {
          try {
            Transport host = new SocketTransport(server.accept().getChannel());
            Transport controller =
                new SocketTransport(
                    SocketChannel.open(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), controllerPort)));
            Threads.start("to host", () -> pump(controller, host, true));
            pump(host, controller, false);
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  int portNumber() {
    return server.getLocalPort();
  }

  byte[] btsnoop() {
    return capture.toByteArray();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void pump(Transport from, Transport to, boolean isToHost) {
    H4Framer framer =
        H4Framer.lossless(
            isToHost ? H4Framer.Sender.CONTROLLER : H4Framer.Sender.HOST,
            packet -> snoop.see(packet, isToHost),
            stray -> strayBytes.incrementAndGet());
    byte[] buffer = new byte[4096];
    try (from;
        to) {
      while (true) {
        int count = from.read(buffer);
        framer.feed(buffer, 0, count);
        to.write(Arrays.copyOf(buffer, count));
      }
    } catch (IOException closed) {
      // One end has gone, and so now has the other.
    }
  }
}
