package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.L2cap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends the requests that real peripherals send, and hangs up as they do if one goes unanswered. It
 * asks only what a host must answer. A Security Request is not among that: Bumble ignores it, and
 * Linux starts to pair, and hangs up when that fails.
 */
final class PeripheralScript {
  private static final long TRANSACTION_TIMEOUT_MICROS = 30_000_000;

  private static final List<Request> SCRIPT =
      List.of(
          new Request("MTU exchange", 0, L2cap.ATT, "02 F7 00", "(03|0102)"),
          new Request("service discovery", 0, L2cap.ATT, "10 01 00 FF FF 00 28", "(11|0110)"),
          new Request("read of the device name", 0, L2cap.ATT, "0A 03 00", "(0B|010A)"),
          new Request(
              "request for a channel",
              0,
              L2cap.SIGNALLING,
              "14 01 0A 00 80 00 40 00 17 00 17 00 01 00",
              "(15|01)01"),
          // As Zephyr's peripherals do after 5 s: 30 to 50 ms, no latency, a 420 ms timeout.
          new Request(
              "parameter update request",
              5_000_000,
              L2cap.SIGNALLING,
              "12 02 08 00 18 00 28 00 00 00 2A 00",
              "(13|01)02"));

  private final long connectedMicros;
  private final Consumer<String> complaints;
  private int next;
  private @Nullable Request unanswered;
  private long askedMicros;

  /** {@code answer} is what the hex of a right reply starts with. */
  private record Request(
      String name, long notBeforeMicros, int channel, String hex, String answer) {}

  PeripheralScript(long connectedMicros, Consumer<String> complaints) {
    this.connectedMicros = connectedMicros;
    this.complaints = complaints;
  }

  /** The next request, once the last has its answer. */
  Optional<L2cap> nextRequest(long nowMicros) {
    if (unanswered != null
        || next == SCRIPT.size()
        || nowMicros - connectedMicros < SCRIPT.get(next).notBeforeMicros) {
      return Optional.empty();
    }
    Request request = SCRIPT.get(next++);
    unanswered = request;
    askedMicros = nowMicros;
    return Optional.of(new L2cap(request.channel, new Bytes().hex(request.hex)));
  }

  /** Takes a frame if it is the answer that is due, and returns whether it was. */
  boolean takeAnswer(int channel, String hex) {
    if (unanswered == null
        || unanswered.channel != channel
        || !hex.matches(unanswered.answer + ".*")) {
      return false;
    }
    unanswered = null;
    return true;
  }

  boolean hasGivenUp(long nowMicros) {
    if (unanswered == null || nowMicros - askedMicros < TRANSACTION_TIMEOUT_MICROS) {
      return false;
    }
    complaints.accept("its " + unanswered.name + " went unanswered for 30 s, so it hangs up");
    return true;
  }
}
