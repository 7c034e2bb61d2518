package dev.afh.firmware.transport;

import dev.afh.firmware.BoardException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * H4 over TCP or a Unix socket. An interrupt of a thread that reads or writes closes it, so only
 * afh's own threads may do that.
 */
public final class SocketTransport implements Transport {
  static final String TCP = "tcp:";
  static final String UNIX = "unix:";

  private static final int CONNECT_TIMEOUT_MILLIS = 3000;
  private static final Pattern ADDRESS = Pattern.compile("(?:\\[(.+)]|([^:\\[\\]]+)):(\\d{1,5})");

  private final SocketChannel channel;

  public SocketTransport(SocketChannel channel) throws IOException {
    this.channel = channel;
    if (channel.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
  }

  /**
   * Reads {@code HOST:PORT} without looking the host up, or throws {@link
   * IllegalArgumentException}.
   */
  public static InetSocketAddress parse(String text) {
    Matcher parts = ADDRESS.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
      throw new IllegalArgumentException(
          "'" + text + "' is no TCP address; write HOST:PORT, such as 127.0.0.1:5284");
    }
    return InetSocketAddress.createUnresolved(
        Objects.requireNonNullElse(parts.group(1), parts.group(2)),
        Integer.parseInt(parts.group(3)));
  }

  /** Reads {@code unix:PATH}, or throws {@link IllegalArgumentException}. */
  static UnixDomainSocketAddress parseUnix(String text) {
    if (text.equals(UNIX) || text.endsWith("/")) {
      throw new IllegalArgumentException(
          "'" + text + "' names no socket; write unix:PATH, such as unix:/run/afh/hci.sock");
    }
    return UnixDomainSocketAddress.of(text.substring(UNIX.length()));
  }

  /** Connects to {@code tcp:HOST:PORT} or {@code unix:PATH}. */
  static Transport connect(String name) {
    try {
      return name.startsWith(UNIX)
          ? connect(SocketChannel.open(StandardProtocolFamily.UNIX), parseUnix(name))
          : connect(SocketChannel.open(), parse(name.substring(TCP.length())));
    } catch (IOException e) {
      throw BoardException.temporary(
          "cannot connect to "
              + name
              + " ("
              + reason(e)
              + "); check the address, or start a virtual board with 'afh emulate'");
    }
  }

  private static Transport connect(SocketChannel channel, SocketAddress address)
      throws IOException {
    boolean wasInterrupted = Thread.interrupted();
    try {
      if (address instanceof InetSocketAddress tcp) {
        channel.socket().connect(resolve(tcp), CONNECT_TIMEOUT_MILLIS);
      } else {
        // A listener that lets nobody in is an error at once, and no wait without end.
        channel.configureBlocking(false);
        channel.connect(address);
        channel.configureBlocking(true);
        channel.finishConnect();
      }
      return new SocketTransport(channel);
    } catch (IOException e) {
      close(channel);
      throw e;
    } finally {
      if (wasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Looks the host up. */
  public static InetSocketAddress resolve(InetSocketAddress address) throws UnknownHostException {
    return new InetSocketAddress(InetAddress.getByName(address.getHostString()), address.getPort());
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count;
    try {
      count = channel.read(ByteBuffer.wrap(buffer));
    } catch (ClosedChannelException e) {
      throw new IOException(reason(e), e);
    }
    if (count < 0) {
      throw new EOFException("the other end closed the connection");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    try {
      for (ByteBuffer left = ByteBuffer.wrap(bytes); left.hasRemaining(); ) {
        channel.write(left);
      }
    } catch (ClosedChannelException e) {
      throw new IOException(reason(e), e);
    }
  }

  @Override
  public void close() {
    // Without this, bytes that were not read would turn the end into a reset.
    close(channel::shutdownOutput);
    close(channel);
  }

  /** Why a socket failed, in a few words. */
  public static String reason(IOException e) {
    if (e instanceof UnknownHostException) {
      return "unknown host";
    } else if (e instanceof ClosedChannelException) {
      return "the connection is closed";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }

  static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Nothing is left to release.
    }
  }
}
