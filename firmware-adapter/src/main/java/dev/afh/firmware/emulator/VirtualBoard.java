package dev.afh.firmware.emulator;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.transport.TcpListener;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves a virtual board to one host at a time. Each host finds it just switched on. */
public final class VirtualBoard implements AutoCloseable {
  private static final Duration HANDOVER_PATIENCE = Duration.ofMillis(500);

  private final TcpListener server;
  private final Thread acceptor;
  private volatile @Nullable Transport host;

  /** Where the board says what happens. */
  public interface Log {
    void note(String message);

    /** The host has broken a rule. */
    void complain(String message);
  }

  /**
   * Starts listening. {@code radios} gives fresh air after each reset.
   *
   * @throws BoardException if the address cannot be listened on
   */
  public VirtualBoard(
      InetSocketAddress address,
      BoardSettings settings,
      WallClock clock,
      Supplier<Radio> radios,
      Log log) {
    server = new TcpListener(address);
    acceptor =
        Threads.start(
            "virtual board",
            () -> serve(next -> new BoardPacer(next, settings, clock, radios, log), log));
  }

  /** What a host gives as its port. */
  public String portName() {
    return server.portName();
  }

  @Override
  public void close() {
    server.close();
    Threads.join(acceptor, HANDOVER_PATIENCE.multipliedBy(2));
    Optional.ofNullable(host).ifPresent(Transport::close);
  }

  private void serve(Function<Transport, BoardPacer> boards, Log log) {
    Thread running = null;
    while (!server.isClosed()) {
      try {
        Transport next = server.accept();
        if (running == null || Threads.join(running, HANDOVER_PATIENCE)) {
          host = next;
          running = Threads.start("virtual controller", boards.apply(next));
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
