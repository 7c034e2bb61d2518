package dev.afh.firmware.proxy;

import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.transport.Transport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * One connection to the host or the controller, with a thread that writes to it. Sending never
 * waits and never drops. Instead, whoever reads what will be sent here waits for room first.
 */
final class Endpoint implements AutoCloseable {
  /** An endpoint is full with this much unwritten. */
  static final int CAPACITY = 16_384;

  private static final Duration FLUSH_PATIENCE = Duration.ofMillis(500);

  private final Transport transport;
  private final WallClock timeouts;
  private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();

  /** The bytes that wait or are being written. */
  private int unwritten;

  private volatile boolean isBroken;

  /** It writes only in {@link #flush}. */
  Endpoint(Transport transport, WallClock clock) {
    this.transport = transport;
    timeouts = clock.timeouts();
  }

  /** With a thread that writes whatever is sent. */
  static Endpoint start(String name, Transport transport, WallClock clock) {
    Endpoint endpoint = new Endpoint(transport, clock);
    Threads.start(
        "writer to the " + name,
        () -> {
          while (!endpoint.isBroken) {
            endpoint.flush();
          }
        });
    return endpoint;
  }

  /** Waits briefly for bytes. What the other end sent before it broke is still read. */
  int read(byte[] buffer) throws IOException {
    int count = transport.read(buffer);
    if (count == 0 && isBroken) {
      throw new IOException("the device takes no more bytes");
    }
    return count;
  }

  void send(Packet packet) {
    send(packet.toBytes());
  }

  synchronized void send(byte[] bytes) {
    if (!isBroken) {
      waiting.writeBytes(bytes);
      unwritten += bytes.length;
      notifyAll();
    }
  }

  synchronized int unwritten() {
    return unwritten;
  }

  /** Waits until less than this is unwritten, or the connection has ended. */
  void awaitBelow(int bytes) {
    await(() -> unwritten < bytes);
  }

  /** Closes once all is written, or after a moment if the other end does not read. */
  void closeAfterWriting() {
    timeouts.await(() -> unwritten() == 0, FLUSH_PATIENCE);
    close();
  }

  @Override
  public void close() {
    markBroken();
    transport.close();
  }

  /** Writes all that waits, once there is any. */
  void flush() {
    byte[] batch = nextBatch();
    try {
      if (batch.length > 0) {
        transport.write(batch);
      }
    } catch (IOException gone) {
      markBroken();
    }
    synchronized (this) {
      unwritten = isBroken ? 0 : unwritten - batch.length;
      notifyAll();
    }
  }

  /** Nothing when the connection has ended. */
  private synchronized byte[] nextBatch() {
    await(() -> waiting.size() > 0);
    byte[] batch = waiting.toByteArray();
    waiting.reset();
    return batch;
  }

  private synchronized void markBroken() {
    isBroken = true;
    waiting.reset();
    unwritten = 0;
    notifyAll();
  }

  private synchronized void await(BooleanSupplier condition) {
    try {
      while (!isBroken && !condition.getAsBoolean()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      markBroken();
    }
  }
}
