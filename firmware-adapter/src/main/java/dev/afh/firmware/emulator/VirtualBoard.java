package dev.afh.firmware.emulator;

import dev.afh.firmware.Threads;
import dev.afh.firmware.transport.TcpTransport;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves a virtual board to one host at a time. Each host finds it just switched on. */
public final class VirtualBoard implements AutoCloseable {
  private static final Duration HANDOVER_PATIENCE = Duration.ofMillis(500);

  private final ServerSocket server;
  private final Thread acceptor;
  private volatile @Nullable Transport host;

  /** Where the board says what happens. */
  public interface Log {
    void note(String message);

    /** The host has broken a rule. */
    void complain(String message);
  }

  /** Starts listening. {@code radios} gives fresh air after each reset. */
  public VirtualBoard(
      InetSocketAddress address, BoardSettings settings, Supplier<Radio> radios, Log log)
      throws IOException {
    server = new ServerSocket(address.getPort(), 1, InetAddress.getByName(address.getHostString()));
    acceptor = Threads.start("virtual board", () -> serve(settings, radios, log));
  }

  /** What a host gives as its port. */
  public String portName() {
    InetAddress address =
        server.getInetAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : server.getInetAddress();
    return "tcp:"
        + (address instanceof Inet6Address
            ? "[" + address.getHostAddress() + "]"
            : address.getHostAddress())
        + ":"
        + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
    Threads.join(acceptor, HANDOVER_PATIENCE.multipliedBy(2));
    Optional.ofNullable(host).ifPresent(Transport::close);
  }

  private void serve(BoardSettings settings, Supplier<Radio> radios, Log log) {
    Thread running = null;
    while (!server.isClosed()) {
      try {
        Transport next = new TcpTransport(server.accept());
        if (running == null || Threads.join(running, HANDOVER_PATIENCE)) {
          host = next;
          running =
              Threads.start("virtual controller", new BoardClock(next, settings, radios, log));
        } else {
          log.note("a second host was turned away");
          next.close();
        }
      } catch (IOException closedOrHostGone) {
        // The loop's condition tells which.
      }
    }
  }
}
