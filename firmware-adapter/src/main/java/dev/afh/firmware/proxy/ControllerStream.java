package dev.afh.firmware.proxy;

import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PacketTap;
import dev.afh.firmware.hci.PortContext;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The packets to and from a controller, from the opening of its port. A serial port may be opened
 * in the middle of a packet, or lose a byte, and H4 has no start mark. The host's Reset is then the
 * one place where both directions can get back in step.
 */
final class ControllerStream {
  /** Command Complete for Reset, {@code 04 0E 04 xx 03 0C 00}. */
  private static final long RESET_ANSWER = 0x04_0E_04_00_03_0C_00L;

  private static final long RESET_ANSWER_MASK = 0xFF_FF_FF_00_FF_FF_FFL;
  private static final int RESET_ANSWER_LENGTH = 7;

  private final Endpoint endpoint;
  private final PacketTap tap;
  private final WallClock timeouts;
  private final H4Framer framer;
  private long lastBytes;
  private long lastNanos;

  /** Whether the controller has answered a command, so it reads whole packets. */
  private boolean isInStep;

  private boolean isResetRepeated;

  ControllerStream(Endpoint endpoint, PortContext context, Consumer<Packet> packets) {
    this.endpoint = endpoint;
    tap = context.tap();
    timeouts = context.timeouts();
    framer =
        H4Framer.lossless(
            H4Framer.Sender.CONTROLLER,
            packet -> {
              tap.see(packet, true);
              packets.accept(packet);
            },
            stray -> context.faults().noiseBytes().incrementAndGet());
  }

  Endpoint endpoint() {
    return endpoint;
  }

  void send(Packet packet) {
    if (Opcode.RESET.matches(packet)) {
      // The bytes so far are not its answer.
      lastBytes = 0;
    }
    tap.see(packet, false);
    endpoint.send(packet);
  }

  void receive(byte[] bytes, int count) {
    for (int i = Math.max(0, count - RESET_ANSWER_LENGTH); i < count; i++) {
      lastBytes = lastBytes << 8 | (bytes[i] & 0xFF);
    }
    lastNanos = timeouts.nanos();
    framer.feed(bytes, 0, count);
  }

  void onAnswered() {
    isInStep = true;
  }

  /** Passes on Reset's answer if the stream has ended with it, and been quiet since for so long. */
  void findResetAnswer(Duration quiet) {
    if ((lastBytes & RESET_ANSWER_MASK) == RESET_ANSWER
        && timeouts.nanos() - lastNanos > quiet.toNanos()) {
      byte[] answer = ByteBuffer.allocate(Long.BYTES).putLong(lastBytes << 8).array();
      lastBytes = 0;
      framer.restart();
      framer.feed(answer, 0, RESET_ANSWER_LENGTH);
    }
  }

  /**
   * Sends an unanswered Reset once more, unless that cannot help, and returns whether it did.
   * hci_uart waits without end for the rest of a packet that the port's last user cut short.
   */
  boolean repeat(Packet reset) {
    if (isInStep || isResetRepeated) {
      return false;
    }
    isResetRepeated = true;
    endpoint.send(new byte[Hci.FILLER_LENGTH]);
    send(reset);
    return true;
  }
}
