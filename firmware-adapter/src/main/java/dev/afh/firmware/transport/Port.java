package dev.afh.firmware.transport;

import dev.afh.api.Require;
import dev.afh.firmware.BoardException;

/** Where a board is: a serial device, or {@code tcp:HOST:PORT}. */
public record Port(String name, int baud) {
  /** What Zephyr's hci_uart sample uses. */
  public static final int DEFAULT_BAUD = 1_000_000;

  private static final String TCP = "tcp:";

  /** Refuses a malformed TCP address. */
  public Port {
    if (name.startsWith(TCP)) {
      Require.between(
          "the TCP port", TcpTransport.parse(name.substring(TCP.length())).getPort(), 1, 65_535);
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
    return name.startsWith(TCP)
        ? TcpTransport.connect(name.substring(TCP.length()))
        : SerialTransport.open(name, baud);
  }
}
