package dev.afh.firmware.transport;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.WallClock;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A serial port at 8N1 with RTS/CTS. */
public final class SerialTransport implements Transport {
  private static final int READ_TIMEOUT_MILLIS = 100;
  private static final Duration EXIT_PATIENCE = Duration.ofSeconds(10);
  private static final Set<SerialPort> OPEN = ConcurrentHashMap.newKeySet();

  private static final int WRITE_TIMEOUT_MILLIS = 5000;
  private static final boolean IS_WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  /** Access denied, which there means that the port is in use, and a sharing violation. */
  private static final Set<Integer> BUSY_ON_WINDOWS = Set.of(5, 32);

  // Linux's and macOS's errno.
  private static final Set<Integer> BUSY = Set.of(11, 16, 35);
  private static final Set<Integer> FORBIDDEN = Set.of(1, 13);

  static {
    // jSerialComm closes every port when Ctrl-C is pressed, but only after this hook. It holds that
    // off, so that the map can still be restored.
    SerialPort.addShutdownHook(
        new Thread(() -> WallClock.SYSTEM.await(OPEN::isEmpty, EXIT_PATIENCE)));
  }

  private final SerialPort port;

  /**
   * A serial port of this machine.
   *
   * @param hint what its USB vendor suggests; may be empty
   */
  public record Listing(String device, String description, String serialNumber, String hint) {}

  private SerialTransport(SerialPort port) {
    this.port = port;
  }

  public static List<Listing> list() {
    return Arrays.stream(SerialPort.getCommPorts())
        .map(
            port ->
                new Listing(
                    port.getSystemPortPath(),
                    port.getPortDescription(),
                    port.getVendorID() < 0 ? "" : port.getSerialNumber(),
                    hint(port.getVendorID())))
        .sorted(Comparator.comparing(Listing::device))
        .toList();
  }

  static Transport open(String name, int baud) {
    SerialPort port = find(name);
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setFlowControl(SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED);
    port.setComPortTimeouts(
        timeoutMode(IS_WINDOWS), READ_TIMEOUT_MILLIS, IS_WINDOWS ? WRITE_TIMEOUT_MILLIS : 0);
    // The error code is set even after a successful open of a pseudo-terminal: trust the result.
    if (!port.openPort()) {
      throw BoardException.temporary(explain(name, port.getLastErrorCode(), IS_WINDOWS));
    }
    OPEN.add(port);
    return new SerialTransport(port);
  }

  /**
   * On Windows, a write waits without end while CTS is off, unless it is a blocking one with a
   * timeout. Elsewhere that flag would make each write wait until its bytes have left.
   */
  static int timeoutMode(boolean isWindows) {
    return SerialPort.TIMEOUT_READ_SEMI_BLOCKING
        | (isWindows ? SerialPort.TIMEOUT_WRITE_BLOCKING : 0);
  }

  static String explain(String name, int errorCode, boolean isWindows) {
    if ((isWindows ? BUSY_ON_WINDOWS : BUSY).contains(errorCode)) {
      return name
          + " is busy; close the program that has it open, such as a terminal, btattach, ModemManager or another afh";
    } else if (!isWindows && FORBIDDEN.contains(errorCode)) {
      return name
          + " may not be opened by this user; on Linux, join its group ('sudo usermod -aG dialout $USER') and log in again";
    }
    return name
        + " cannot be opened as a serial port (system error "
        + errorCode
        + "); 'afh ports' lists those that there are";
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = port.readBytes(buffer, buffer.length);
    if (count < 0) {
      throw new EOFException("the device is gone");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("the device takes no more bytes");
    }
  }

  @Override
  public void close() {
    // Bytes that flow control is holding back would make closing wait.
    port.flushIOBuffers();
    port.closePort();
    OPEN.remove(port);
  }

  private static SerialPort find(String name) {
    BoardException missing =
        BoardException.temporary(
            "there is no serial port "
                + name
                + "; plug the board in, and see 'afh ports' for its name");
    // Given a path that does not exist, jSerialComm would try its last part under /dev.
    File file = new File(name);
    if (name.contains("/") && !file.exists()) {
      throw missing;
    } else if (file.isFile() || file.isDirectory()) {
      throw BoardException.permanent(
          name + " is a file or folder, not a serial port; see 'afh ports'");
    }
    try {
      return SerialPort.getCommPort(file.exists() ? file.getAbsolutePath() : name);
    } catch (SerialPortInvalidPortException e) {
      throw missing;
    }
  }

  private static String hint(int usbVendor) {
    return switch (usbVendor) {
      case 0x1366 -> "SEGGER J-Link, as on a DK";
      case 0x2FE3 -> "Zephyr USB device, as on a dongle";
      case 0x1915 -> "Nordic USB device, as on a dongle";
      default -> "";
    };
  }
}
