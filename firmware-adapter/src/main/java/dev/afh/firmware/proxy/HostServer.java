package dev.afh.firmware.proxy;

import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.Threads;
import dev.afh.firmware.hci.LosslessFramer;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.transport.TcpListener;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Lets in one host at a time, and reads it no faster than the controller takes its packets. */
final class HostServer implements AutoCloseable {
  /** A host that restarts may be back before the end of its last connection has been read. */
  private static final Duration HANDOVER_PATIENCE = Duration.ofSeconds(1);

  private static final Duration RETRY_PAUSE = Duration.ofMillis(20);

  /** Only answers that the proxy gives itself can fill the host's side this far. */
  private static final int MAX_UNREAD = 16 * Side.CAPACITY;

  private final TcpListener hosts;
  private final Relay relay;
  private final Consumer<BoardMessage> messages;
  private final Consumer<String> warnings;

  HostServer(
      TcpListener hosts, Relay relay, Consumer<BoardMessage> messages, Consumer<String> warnings) {
    this.hosts = hosts;
    this.relay = relay;
    this.messages = messages;
    this.warnings = warnings;
  }

  /** Runs until closed. */
  void serve() {
    if (!hosts.isLoopback()) {
      warnings.accept(
          "afh listens beyond this machine, and HCI has no password or encryption: whoever reaches the port controls the radio, and whoever sees the traffic sees its keys; listen on 127.0.0.1, and use an SSH tunnel");
    }
    messages.accept(new BoardMessage.Note("listening on " + hosts.portName()));
    Thread reader = null;
    while (!hosts.isClosed()) {
      try {
        Transport next = hosts.accept();
        if (reader == null || Threads.join(reader, HANDOVER_PATIENCE)) {
          Side host = new Side("host", next);
          relay.attachHost(host);
          messages.accept(new BoardMessage.Note("a host has connected"));
          reader = Threads.start("host reader", () -> read(host));
        } else {
          warnings.accept("a second host was turned away; a controller serves one at a time");
          next.close();
        }
      } catch (IOException closedOrHostGone) {
        // The pause is for a process that has run out of file descriptors.
        LockSupport.parkNanos(RETRY_PAUSE.toNanos());
      }
    }
  }

  @Override
  public void close() {
    hosts.close();
  }

  private void read(Side host) {
    LosslessFramer framer =
        new LosslessFramer(
            Packet.Type.EVENT, packet -> relay.fromHost(host, packet), HostServer::refuseStray);
    byte[] buffer = new byte[Side.CAPACITY];
    try {
      while (awaitRoom(host)) {
        framer.feed(buffer, host.read(buffer));
      }
    } catch (NotH4 e) {
      warnings.accept(
          "the host sent bytes that are no HCI packet, so afh hung up on it; set its transport to H4");
    } catch (IOException | InterruptedException gone) {
      // Said below.
    } finally {
      relay.detachHost(host);
      host.closeAfterWriting();
    }
    if (!hosts.isClosed()) {
      messages.accept(new BoardMessage.Note("the host has gone"));
    }
  }

  private boolean awaitRoom(Side host) throws InterruptedException {
    Side controller = relay.controller();
    if (controller != null) {
      controller.awaitBelow(Side.CAPACITY);
    }
    host.awaitBelow(MAX_UNREAD);
    return relay.awaitRoom(host);
  }

  /**
   * TCP loses no bytes, so the sender speaks something else, and to look for packets in that would
   * make commands of it. Zeros are how some hosts wake or flush a UART.
   */
  private static void refuseStray(int stray) {
    if (stray != 0) {
      throw new NotH4();
    }
  }

  private static final class NotH4 extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
