package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * One of the host's event masks. Where it masks an event without which links cannot be followed, as
 * Linux does while suspended, the proxy unmasks that event and keeps it to itself. It never unmasks
 * one that replaces another or needs the host's reply.
 */
final class EventMask implements SharedSetting {
  /** LE Set Host Feature in both versions, without which no link is subrated. */
  private static final Set<Integer> SET_HOST_FEATURE = Set.of(0x2074, 0x2097);

  private final Opcode opcode;

  private final BooleanSupplier isActive;

  /** Until the host sets a mask, the proxy leaves it alone. */
  private long hostMask = -1;

  private long added;
  private boolean isRefused;
  private boolean mayBeSubrated;

  /** {@code opcode} sets the mask: the general one, or that of LE Meta's subevents. */
  EventMask(Opcode opcode, BooleanSupplier isActive) {
    this.opcode = opcode;
    this.isActive = isActive;
  }

  @Override
  public Optional<PendingCommand> nextCommand(boolean isLeaving) {
    long lacking = isLeaving || isRefused ? 0 : neededBits() & ~hostMask;
    if (lacking == added || (lacking != 0 && !isActive.getAsBoolean())) {
      return Optional.empty();
    }
    // An event may come between the command and its answer.
    added |= lacking;
    long mask = hostMask | lacking;
    return Optional.of(
        PendingCommand.own(
            Packet.command(
                opcode, new Bytes().fourOctets((int) mask).fourOctets((int) (mask >>> 32))),
            result -> {
              isRefused = result.status() != Status.SUCCESS;
              added = isRefused ? 0 : lacking;
            }));
  }

  @Override
  public void onHostCommand(Packet command) {
    mayBeSubrated |= SET_HOST_FEATURE.contains(command.code());
    if (opcode.matches(command)) {
      hostMask = command.parameters().eightOctets();
      added = 0;
      isRefused = false;
    }
  }

  @Override
  public boolean hides(Packet event) {
    if (added == 0) {
      return false;
    }
    int code = codeOf(event);
    return code >= 1 && code <= Long.SIZE && (added & bit(code)) != 0;
  }

  @Override
  public boolean isRestored() {
    return added == 0;
  }

  @Override
  public void onReset() {
    hostMask = -1;
    mayBeSubrated = false;
    added = 0;
    isRefused = false;
  }

  private long neededBits() {
    if (opcode == Opcode.SET_EVENT_MASK) {
      return bit(EventCode.DISCONNECTION_COMPLETE);
    }
    long enhanced =
        bit(EventCode.LE_ENHANCED_CONNECTION_COMPLETE)
            | bit(EventCode.LE_ENHANCED_CONNECTION_COMPLETE_V2);
    long subrating = bit(EventCode.LE_SUBRATE_CHANGE) | bit(EventCode.LE_CONNECTION_RATE_CHANGE);
    return bit(EventCode.LE_CONNECTION_UPDATE_COMPLETE)
        | (mayBeSubrated ? subrating : 0)
        | ((hostMask & enhanced) == 0 ? bit(EventCode.LE_CONNECTION_COMPLETE) : 0);
  }

  /** The code by which this mask knows an event; 0 if it does not. */
  private int codeOf(Packet event) {
    if (opcode == Opcode.SET_EVENT_MASK) {
      return event.code();
    }
    Fields fields = event.parameters();
    return event.code() == EventCode.LE_META && fields.remaining() > 0 ? fields.octet() : 0;
  }

  /** Both masks have the bit of an event at its code less one. */
  private static long bit(int code) {
    return 1L << (code - 1);
  }
}
