package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.Packet;
import java.util.Optional;
import java.util.OptionalInt;

/** Something that the controller has once, and that both the host and the proxy set. */
interface SharedSetting {
  /**
   * The command that would bring the controller nearer to what both need. The caller sends it.
   *
   * @param isLeaving whether only the host's needs count
   */
  Optional<PendingCommand> nextCommand(boolean isLeaving);

  /** Takes a host's command that must not reach the controller, and gives its answer's status. */
  default OptionalInt intercept(Packet command) {
    return OptionalInt.empty();
  }

  /** The controller has carried out a command of the host's. */
  void onHostCommand(Packet command);

  /** Whether an event comes only because the proxy asked for it. */
  default boolean hides(Packet event) {
    return false;
  }

  /** Whether the controller is as the host alone would have set it. */
  boolean isRestored();

  /** The controller has been reset. */
  void onReset();
}
