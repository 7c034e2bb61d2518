package dev.afh.firmware.emulator;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.firmware.transport.Transport;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves a virtual board to one host at a time. Each host finds it just switched on. */
public final class VirtualBoard implements AutoCloseable {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(2);

  private final SocketListener server;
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
      SocketAddress address,
      BoardSettings settings,
      WallClock clock,
      Supplier<Radio> radios,
      Log log) {
    server = new SocketListener(address);
    Function<Transport, Runnable> boards =
        next -> {
          host = next;
          return new BoardPacer(next, settings, clock, radios, log);
        };
    acceptor =
        Threads.start(
            "virtual board",
            () -> server.serve(clock, boards, () -> log.note("a second host was turned away")));
  }

  /** What a host gives as its port. */
  public String portName() {
    return server.portName();
  }

  @Override
  public void close() {
    server.close();
    Threads.join(acceptor, CLOSE_PATIENCE);
    Optional.ofNullable(host).ifPresent(Transport::close);
  }
}
