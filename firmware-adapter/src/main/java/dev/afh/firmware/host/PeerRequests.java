package dev.afh.firmware.host;

import dev.afh.api.Durations;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.L2cap;
import dev.afh.link.ConnectionTiming;
import java.nio.BufferUnderflowException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The answers of a central that offers nothing. Without them, peripherals hang up after 30 s. */
final class PeerRequests {
  private static final int PARAMETER_UPDATE_REQUEST = 0x12;
  private static final int OPEN_CHANNEL_REQUEST = 0x14;

  /** Command Reject, the responses, and the indication of credits. */
  private static final Set<Integer> UNANSWERED_SIGNALS =
      Set.of(0x01, 0x07, 0x13, 0x15, 0x16, 0x18, 0x1A);

  private static final int ATT_COMMAND_FLAG = 0x40;
  private static final int PAIRING_FAILED = 0x05;

  private PeerRequests() {}

  /**
   * The reply to a frame, if it needs one. {@code refusals} hears of parameters that were refused.
   */
  static Optional<L2cap> answer(L2cap frame, Consumer<String> refusals) {
    Fields request = frame.payload();
    try {
      Bytes reply =
          switch (frame.channel()) {
            case L2cap.SIGNALLING -> signalling(request, refusals);
            case L2cap.ATT -> attribute(request);
            // Pairing Failed: pairing not supported.
            case L2cap.SECURITY_MANAGER ->
                request.octet() == PAIRING_FAILED ? null : new Bytes().hex("05 05");
            default -> null;
          };
      return Optional.ofNullable(reply).map(payload -> new L2cap(frame.channel(), payload));
    } catch (BufferUnderflowException tooShortToAnswer) {
      return Optional.empty();
    }
  }

  private static @Nullable Bytes signalling(Fields request, Consumer<String> refusals) {
    int code = request.octet();
    int identifier = request.octet();
    if (code == PARAMETER_UPDATE_REQUEST) {
      // Refused: another interval would change the experiment, and latency would look like loss.
      refusals.accept(
          "an interval of "
              + interval(request.skip(2))
              + " to "
              + interval(request)
              + " with latency "
              + request.twoOctets());
      return new Bytes().octet(0x13).octet(identifier).hex("02 00 01 00");
    } else if (code == OPEN_CHANNEL_REQUEST) {
      // No such service.
      return new Bytes()
          .octet(0x15)
          .octet(identifier)
          .hex("0A 00")
          .octets(new byte[8])
          .hex("02 00");
    }
    // Command Reject: not understood.
    return UNANSWERED_SIGNALS.contains(code)
        ? null
        : new Bytes().octet(0x01).octet(identifier).hex("02 00 00 00");
  }

  private static @Nullable Bytes attribute(Fields request) {
    int opcode = request.octet();
    return switch (opcode) {
      // Exchange MTU: the least, 23.
      case 0x02 -> new Bytes().hex("03 17 00");
      // Discovery: attribute not found.
      case 0x04, 0x06, 0x08, 0x10 ->
          new Bytes().octet(0x01).octet(opcode).twoOctets(request.twoOctets()).octet(0x0A);
      // An indication, and its confirmation.
      case 0x1D -> new Bytes().octet(0x1E);
      case 0x1E -> null;
      // Responses and notifications have odd opcodes. Any other request: not supported.
      default ->
          opcode % 2 == 1 || (opcode & ATT_COMMAND_FLAG) != 0
              ? null
              : new Bytes().octet(0x01).octet(opcode).hex("00 00 06");
    };
  }

  private static String interval(Fields request) {
    return Durations.format(
        Durations.ofMicros(request.twoOctets() * ConnectionTiming.INTERVAL_UNIT_MICROS));
  }
}
