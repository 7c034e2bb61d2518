package dev.afh.firmware.transport;

import dev.afh.firmware.BoardException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** H4 over TCP: to a virtual board, or to a serial server in front of a real one. */
public final class TcpTransport implements Transport {
  private static final int CONNECT_TIMEOUT_MILLIS = 3000;
  private static final Pattern ADDRESS = Pattern.compile("(?:\\[(.+)]|([^:\\[\\]]+)):(\\d{1,5})");

  private final Socket socket;

  public TcpTransport(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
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

  static Transport connect(String text) {
    InetSocketAddress address = parse(text);
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(
          new InetSocketAddress(address.getHostString(), address.getPort()),
          CONNECT_TIMEOUT_MILLIS);
      return new TcpTransport(socket);
    } catch (IOException e) {
      close(socket);
      throw BoardException.temporary(
          "cannot connect to tcp:"
              + text
              + " ("
              + reason(e)
              + "); check the address, or start a virtual board with 'afh emulate'");
    }
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = socket.getInputStream().read(buffer);
    if (count < 0) {
      throw new EOFException("the other end closed the connection");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    close(socket);
  }

  static String reason(IOException e) {
    return e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
  }

  static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Nothing is left to release.
    }
  }
}
