package dev.afh.firmware.transport;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.function.Function;
import jdk.net.ExtendedSocketOptions;

/** A TCP port on which hosts connect to speak H4. */
public final class TcpListener implements AutoCloseable {
  private static final int KEEP_ALIVE_SECONDS = 5;
  private static final Duration RETRY_PAUSE = Duration.ofMillis(20);

  /** A host that restarts may be back before the end of its last connection has been read. */
  private static final Duration HANDOVER_PATIENCE = Duration.ofSeconds(1);

  private final ServerSocket server;

  /**
   * Starts listening.
   *
   * @throws BoardException with the remedy
   */
  public TcpListener(InetSocketAddress address) {
    try {
      server =
          new ServerSocket(address.getPort(), 0, InetAddress.getByName(address.getHostString()));
    } catch (IOException e) {
      throw BoardException.permanent(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + " ("
              + TcpTransport.reason(e)
              + "); choose another address with --listen, or port 0 for any that is free");
    }
  }

  /** Reads {@code [HOST:]PORT}, where the host is loopback unless given. */
  public static InetSocketAddress parse(String text) {
    return TcpTransport.parse(text.replaceFirst("^:?(\\d+)$", "127.0.0.1:$1"));
  }

  /** Where a host on this machine connects. */
  public InetSocketAddress address() {
    return new InetSocketAddress(
        server.getInetAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : server.getInetAddress(),
        server.getLocalPort());
  }

  /** {@link #address} as a {@link Port} is named. */
  public String portName() {
    InetAddress host = address().getAddress();
    return "tcp:"
        + (host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress())
        + ":"
        + server.getLocalPort();
  }

  public boolean isLoopback() {
    return server.getInetAddress().isLoopbackAddress();
  }

  /**
   * Lets in one host at a time, until closed. Each is served on a thread of its own.
   *
   * @param sessions takes a host that is let in, and gives the work that serves it
   */
  public void serve(
      WallClock clock, Function<Transport, Runnable> sessions, Runnable onTurnedAway) {
    Thread session = null;
    while (!isClosed()) {
      try {
        Transport host = accept();
        if (session == null || Threads.join(session, HANDOVER_PATIENCE)) {
          session = Threads.start("host session", sessions.apply(host));
        } else {
          onTurnedAway.run();
          host.close();
        }
      } catch (IOException closedOrHostGone) {
        // The pause is for a process that has run out of file descriptors.
        clock.pause(RETRY_PAUSE);
      }
    }
  }

  private Transport accept() throws IOException {
    Socket socket = server.accept();
    try {
      // A host whose machine loses power must not keep the next one out for hours.
      socket.setKeepAlive(true);
      if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_SECONDS);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_SECONDS);
      }
      return new TcpTransport(socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  public boolean isClosed() {
    return server.isClosed();
  }

  @Override
  public void close() {
    TcpTransport.close(server);
  }
}
