package dev.afh.firmware.transport;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.function.Function;
import jdk.net.ExtendedSocketOptions;

/** A TCP port or a Unix socket on which hosts connect to speak H4. */
public final class SocketListener implements AutoCloseable {
  private static final int KEEP_ALIVE_SECONDS = 5;
  private static final Duration RETRY_PAUSE = Duration.ofMillis(20);

  /** A host that restarts may be back before the end of its last connection has been read. */
  private static final Duration HANDOVER_PATIENCE = Duration.ofSeconds(1);

  private final ServerSocketChannel server;
  private final SocketAddress address;
  private final boolean isLocal;
  private final Closeable file;

  /**
   * Starts listening.
   *
   * @throws BoardException with the remedy
   */
  public SocketListener(SocketAddress wanted) {
    ServerSocketChannel opened = null;
    try {
      if (wanted instanceof UnixDomainSocketAddress unix) {
        opened = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        file = SocketFile.bind(opened, unix.getPath());
        address = unix;
        isLocal = true;
      } else {
        InetSocketAddress tcp = SocketTransport.resolve((InetSocketAddress) wanted);
        InetAddress host = tcp.getAddress();
        opened = ServerSocketChannel.open();
        opened.bind(tcp);
        file = () -> {};
        address =
            new InetSocketAddress(
                host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host,
                opened.socket().getLocalPort());
        isLocal = host.isLoopbackAddress();
      }
    } catch (IOException e) {
      if (opened != null) {
        SocketTransport.close(opened);
      }
      throw refusal(wanted, SocketTransport.reason(e));
    }
    server = opened;
  }

  private static BoardException refusal(SocketAddress wanted, String reason) {
    return BoardException.permanent(
        wanted instanceof InetSocketAddress tcp
            ? "cannot listen on "
                + tcp.getHostString()
                + ":"
                + tcp.getPort()
                + " ("
                + reason
                + "); choose another address with --listen, or port 0 for any that is free"
            : "cannot listen on "
                + name(wanted)
                + " ("
                + reason
                + "); choose another path with --listen");
  }

  /** Reads {@code unix:PATH}, or as {@link #parseTcp} does. */
  public static SocketAddress parse(String text) {
    return text.startsWith(SocketTransport.UNIX) ? SocketTransport.parseUnix(text) : parseTcp(text);
  }

  /** Reads {@code [HOST:]PORT}, where the host is loopback unless given. */
  public static InetSocketAddress parseTcp(String text) {
    return SocketTransport.parse(text.replaceFirst("^:?(\\d+)$", "127.0.0.1:$1"));
  }

  /** Where a host on this machine connects. */
  public SocketAddress address() {
    return address;
  }

  /** {@link #address} as a {@link Port} is named. */
  public String portName() {
    return name(address);
  }

  private static String name(SocketAddress address) {
    if (!(address instanceof InetSocketAddress tcp)) {
      return SocketTransport.UNIX + address;
    }
    String host = tcp.getAddress().getHostAddress();
    return SocketTransport.TCP
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + tcp.getPort();
  }

  /** Whether only this machine can connect. */
  public boolean isLoopback() {
    return isLocal;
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
    SocketChannel socket = server.accept();
    try {
      // A host whose machine loses power must not keep the next one out for hours.
      if (address instanceof InetSocketAddress) {
        socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      }
      if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_SECONDS);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_SECONDS);
      }
      return new SocketTransport(socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  public boolean isClosed() {
    return !server.isOpen();
  }

  @Override
  public void close() {
    SocketTransport.close(file);
    SocketTransport.close(server);
  }
}
