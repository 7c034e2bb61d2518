package dev.afh.firmware.proxy;

import dev.afh.firmware.Deadline;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.LinkTracker;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that a controller behind an open port has halted or restarted, which no host notices by
 * itself.
 */
final class ControllerHealth {
  private static final Duration PROBE_PAUSE = Duration.ofSeconds(10);

  private final PortContext context;
  private final LinkTracker tracker;
  private final VendorReports reports;
  private @Nullable String fault;
  private Deadline nextProbe = Deadline.PASSED;
  private boolean isProbeDue;
  private boolean hasHardwareError;

  /** Whether the user knows that the controller does not work, until it has been reset. */
  private boolean isOutOfOrder;

  ControllerHealth(PortContext context, LinkTracker tracker, VendorReports reports) {
    this.reports = reports;
    this.context = context;
    this.tracker = tracker;
  }

  boolean isOutOfOrder() {
    return isOutOfOrder;
  }

  /** Whether the host has to begin again. The user is told why. */
  boolean hasFailed() {
    if (fault != null && !isOutOfOrder) {
      isOutOfOrder = true;
      context.warn(fault + ". Until it works, afh hangs up on the host");
    }
    return fault != null;
  }

  void onEvent(Event event) {
    if (event instanceof Event.ControllerAssert assertion) {
      fault = assertion.describe(context.vendor());
    } else if (event instanceof Event.HardwareError error) {
      hasHardwareError = true;
      tracker.noticeOnce(error.describe());
    }
  }

  void onResetUnanswered() {
    fault = "the controller does not answer the host's Reset in time; " + Hci.RESET_REMEDY;
  }

  /** Links are up, and the reports have stopped. */
  void onSilence() {
    isProbeDue |= nextProbe.hasPassed();
  }

  /** After a silence, a question about a link, which the caller must send. */
  Optional<PendingCommand> nextCommand() {
    if (!isProbeDue) {
      return Optional.empty();
    }
    isProbeDue = false;
    nextProbe = context.timeouts().after(PROBE_PAUSE);
    return tracker
        .anyHandle()
        .map(
            handle ->
                new PendingCommand(
                    Packet.command(Opcode.LE_READ_CHANNEL_MAP, new Bytes().twoOctets(handle)),
                    null,
                    result -> onProbed(handle, result.status()),
                    () ->
                        fault =
                            "the controller has stopped answering; press its reset button if this goes on"));
  }

  void onReset() {
    isOutOfOrder = false;
    onHostDismissed();
  }

  void onHostDismissed() {
    fault = null;
    isProbeDue = false;
    hasHardwareError = false;
  }

  private void onProbed(int handle, int status) {
    if (!tracker.anyHandle().equals(Optional.of(handle))) {
      return;
    } else if (status == Status.UNKNOWN_CONNECTION) {
      fault =
          "the controller has lost its links without a word, as after a restart; if this goes on, check its power";
    } else if (!hasHardwareError) {
      // It may have restarted before this link began.
      reports.renew();
      tracker.noticeOnce(
          "links are up, but the controller sends no QoS reports that afh can read, so they stay on the allowed channels; see docs/hardware.md for the firmware");
    }
  }
}
