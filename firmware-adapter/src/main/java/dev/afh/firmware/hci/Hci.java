package dev.afh.firmware.hci;

import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.Threads;
import dev.afh.firmware.transport.Port;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A conversation with a controller. Its own thread reads; one other thread sends, one command at a
 * time, as a controller may drop a command that comes before the last one's answer.
 */
public final class Hci implements AutoCloseable {
  private static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration RESET_TIMEOUT = Duration.ofSeconds(1);
  private static final int RESET_TRIES = 3;
  private static final long POLL_MILLIS = 20;

  /**
   * More zeros than the longest command has bytes. A controller skips those that it has no use for.
   */
  public static final int FILLER_LENGTH = 260;

  public static final String RESET_REMEDY =
      "check that the board runs hci_uart at this baud rate with RTS/CTS, and press its reset button";

  /** Command Complete for Reset, {@code 04 0E 04 xx 03 0C xx}, as the last seven bytes read. */
  private static final long RESET_ANSWER = 0x04_0E_04_00_03_0C_00L;

  private static final long RESET_ANSWER_MASK = 0xFF_FF_FF_00_FF_FF_00L;
  private static final int RESET_ANSWER_LENGTH = 7;

  private final String portName;
  private final Transport transport;
  private final PortContext context;
  private final Vendor vendor;
  private final Consumer<Event> listener;
  private final Thread reader;
  private final CompletableFuture<BoardException> failure = new CompletableFuture<>();
  private final DroppingQueue<Event.CommandResult> answers = new DroppingQueue<>(1024);
  private volatile boolean heardAnything;

  /** Opens the port. The listener gets every event on the reading thread, and must not block. */
  public Hci(Port port, PortContext context, Consumer<Event> listener) {
    portName = port.name();
    transport = port.open();
    this.context = context;
    vendor = context.vendor();
    this.listener = listener;
    reader = Threads.start("hci reader", this::read);
  }

  /** Resets the controller. Nothing that it sent before the answer is believed. */
  public void reset() {
    for (int tries = 0; tries < RESET_TRIES; tries++) {
      if (tries > 0) {
        // hci_uart waits without end for the rest of a packet that an earlier host cut short.
        write(new byte[FILLER_LENGTH]);
      }
      if (exchange(Commands.plain(Opcode.RESET), RESET_TIMEOUT) != null) {
        return;
      }
    }
    throw BoardException.temporary(
        portName
            + (heardAnything
                ? " sends bytes, but no answer to HCI Reset"
                : " does not answer HCI Reset")
            + "; "
            + RESET_REMEDY);
  }

  /** Sends a command and returns its answer, whatever the status. */
  public Event.CommandResult send(Packet command) {
    Event.CommandResult result = exchange(command, COMMAND_TIMEOUT);
    if (result == null) {
      // Whether it was carried out is unknown, so nothing more may be sent before a reset.
      failure.complete(
          BoardException.temporary(
              "the board did not answer "
                  + vendor.describe(command.code())
                  + " within "
                  + Durations.format(COMMAND_TIMEOUT)
                  + "; if this goes on, check the cable and press its reset button"));
      throw failure.join();
    }
    return result;
  }

  /** Sends a command that must succeed, and returns its results. */
  public Fields require(Packet command) {
    Event.CommandResult result = send(command);
    if (result.status() != Status.SUCCESS) {
      throw BoardException.permanent(
          "the board refused "
              + vendor.describe(command.code())
              + ": "
              + Status.describe(result.status())
              + "; "
              + vendor.remedy(Vendor.Fault.REFUSED_COMMAND));
    }
    return result.results();
  }

  public void write(Packet packet) {
    check();
    context.tap().see(packet, false);
    write(packet.toBytes());
  }

  private void write(byte[] bytes) {
    try {
      transport.write(bytes);
    } catch (IOException e) {
      failure.complete(lost(e));
      check();
    }
  }

  /** Throws what has ended the conversation, if anything has. */
  public void check() {
    if (isBroken()) {
      throw failure.join();
    }
  }

  public boolean isBroken() {
    return failure.isDone();
  }

  @Override
  public void close() {
    failure.complete(BoardException.temporary(portName + " is closed"));
    transport.close();
    Threads.join(reader, COMMAND_TIMEOUT);
  }

  private Event.@Nullable CommandResult exchange(Packet command, Duration timeout) {
    answers.drain();
    Deadline end = context.timeouts().after(timeout);
    write(command);
    while (true) {
      Event.CommandResult answer = answers.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
      if (answer != null && answer.opcode() == command.code()) {
        return answer;
      }
      check();
      if (Thread.currentThread().isInterrupted()) {
        throw BoardException.permanent("interrupted while waiting for the board");
      } else if (end.hasPassed()) {
        return null;
      }
    }
  }

  private void read() {
    H4Framer framer =
        H4Framer.resynchronising(
            H4Framer.Sender.CONTROLLER,
            this::receive,
            stray -> context.faults().noiseBytes().incrementAndGet());
    byte[] buffer = new byte[16_384];
    long lastBytes = 0;
    try {
      while (!isBroken()) {
        int count = transport.read(buffer);
        int start = 0;
        // Until the answer to Reset, the stream may be noise, or begin in the middle of a packet.
        while (start < count && (lastBytes & RESET_ANSWER_MASK) != RESET_ANSWER) {
          heardAnything = true;
          lastBytes = lastBytes << 8 | (buffer[start++] & 0xFF);
          if ((lastBytes & RESET_ANSWER_MASK) == RESET_ANSWER) {
            framer.feed(
                ByteBuffer.allocate(Long.BYTES).putLong(lastBytes).array(),
                Long.BYTES - RESET_ANSWER_LENGTH,
                Long.BYTES);
          }
        }
        framer.feed(buffer, start, count);
      }
    } catch (IOException e) {
      failure.complete(lost(e));
    }
  }

  private void receive(Packet packet) {
    context.tap().see(packet, true);
    Event event = EventDecoder.decode(packet, vendor);
    listener.accept(event);
    if (event instanceof Event.CommandResult result) {
      answers.offer(result);
    } else if (event instanceof Event.ControllerAssert assertion) {
      failure.complete(BoardException.permanent(assertion.describe(vendor)));
    } else if (event instanceof Event.HardwareError error) {
      failure.complete(BoardException.temporary(error.describe()));
    }
  }

  private BoardException lost(IOException cause) {
    return BoardException.temporary(
        portName
            + " was lost ("
            + cause.getMessage()
            + "); check the cable, and that no other program is using the board");
  }
}
