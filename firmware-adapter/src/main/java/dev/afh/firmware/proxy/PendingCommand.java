package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Packet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A command on its way to the controller. Its opcode cannot tell whose it is, as the host may send
 * the same ones as the proxy.
 *
 * @param sender the host that is owed the answer; null for a command of the proxy's
 * @param onTimeout runs if the answer is overdue, which may still come
 */
record PendingCommand(
    Packet packet,
    @Nullable Endpoint sender,
    Consumer<Event.CommandResult> onAnswer,
    Runnable onTimeout) {

  /** A command of the proxy's that is simply sent again if it gets no answer. */
  static PendingCommand own(Packet packet, Consumer<Event.CommandResult> onAnswer) {
    return new PendingCommand(packet, null, onAnswer, () -> {});
  }

  boolean isOwn() {
    return sender == null;
  }
}
