package dev.afh.firmware.transport;

import static dev.afh.firmware.transport.SocketTransport.TCP;
import static dev.afh.firmware.transport.SocketTransport.UNIX;

import dev.afh.api.Require;
import dev.afh.firmware.BoardException;

/** Where a board is: a serial device, {@code tcp:HOST:PORT} or {@code unix:PATH}. */
public record Port(String name, int baud) {
  /** What Zephyr's hci_uart sample uses. */
  public static final int DEFAULT_BAUD = 1_000_000;

  /** Refuses a malformed address. */
  public Port {
    if (name.startsWith(TCP)) {
      Require.between(
          "the TCP port", SocketTransport.parse(name.substring(TCP.length())).getPort(), 1, 65_535);
    } else if (name.startsWith(UNIX)) {
      SocketTransport.parseUnix(name);
    } else if (name.matches("[\\w.-]+:\\d+")) {
      throw new IllegalArgumentException("'" + name + "' is no serial device; write " + TCP + name);
    }
  }

  /**
   * Opens the port.
   *
   * @throws BoardException with the remedy
   */
  public Transport open() {
    return name.startsWith(TCP) || name.startsWith(UNIX)
        ? SocketTransport.connect(name)
        : SerialTransport.open(name, baud);
  }
}
