package dev.afh.traces.sniffer;

import dev.afh.firmware.hci.Status;
import dev.afh.link.DropCause;
import java.util.Optional;

/** Tells drops from other disconnections, by the error code in HCI or in LL_TERMINATE_IND. */
public final class DropReasons {
  private DropReasons() {}

  public static Optional<DropCause> of(int reason) {
    return switch (reason) {
      case Status.CONNECTION_TIMEOUT -> Optional.of(DropCause.SUPERVISION_TIMEOUT);
      case Status.INSTANT_PASSED -> Optional.of(DropCause.INSTANT_PASSED);
      default -> Optional.empty();
    };
  }
}
