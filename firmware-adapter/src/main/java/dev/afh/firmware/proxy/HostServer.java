package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Lets in one host at a time, and reads it no faster than the controller takes its packets. */
final class HostServer implements AutoCloseable {
  /** Only answers that the proxy gives itself can fill the host's side this far. */
  private static final int MAX_UNREAD = 16 * Endpoint.CAPACITY;

  /** A host may be back a moment before the port is open again. Then it is hung up on. */
  private static final Duration CONTROLLER_PATIENCE = Duration.ofMillis(500);

  private final SocketListener hosts;
  private final Relay relay;
  private final PortContext context;
  private final Consumer<String> warnings;

  HostServer(SocketListener hosts, Relay relay, PortContext context, Consumer<String> warnings) {
    this.hosts = hosts;
    this.relay = relay;
    this.context = context;
    this.warnings = warnings;
  }

  /** Runs until closed. */
  void serve() {
    if (!hosts.isLoopback()) {
      warnings.accept(
          "afh listens beyond this machine, and HCI has no password or encryption: whoever reaches the port controls the radio, and whoever sees the traffic sees its keys; listen on 127.0.0.1, and use an SSH tunnel");
    }
    context.note("listening on " + hosts.portName());
    hosts.serve(
        context.clock(),
        this::admit,
        () -> warnings.accept("a second host was turned away; a controller serves one at a time"));
  }

  private Runnable admit(Transport transport) {
    Endpoint host = Endpoint.start("host", transport, context.clock());
    if (!context.timeouts().await(() -> relay.attachHost(host), CONTROLLER_PATIENCE)) {
      return host::close;
    }
    note("a host has connected");
    return () -> read(host);
  }

  /** A host tries again and again while the controller is out of order, which is no news. */
  private void note(String message) {
    if (!hosts.isClosed() && !relay.isControllerOutOfOrder()) {
      context.note(message);
    }
  }

  @Override
  public void close() {
    hosts.close();
  }

  private void read(Endpoint host) {
    H4Framer framer =
        H4Framer.lossless(
            H4Framer.Sender.HOST, packet -> relay.fromHost(host, packet), HostServer::refuseStray);
    byte[] buffer = new byte[Endpoint.CAPACITY];
    try {
      while (awaitRoom(host)) {
        framer.feed(buffer, 0, host.read(buffer));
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
    note("the host has gone");
  }

  private boolean awaitRoom(Endpoint host) throws InterruptedException {
    Endpoint controller = relay.controller();
    if (controller != null) {
      controller.awaitBelow(Endpoint.CAPACITY);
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
