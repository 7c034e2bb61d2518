package dev.afh.firmware.proxy;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Decides where each packet goes, and when: the {@link CommandSlot} says whose turn it is, and the
 * {@link ControllerStream} keeps the port in step. Nothing here waits for a side, a file or the
 * policy, so the lock is only ever held briefly.
 */
final class Relay {

  /** The opcode of an answer that only gives credits. */
  private static final int NO_OPERATION = 0;

  private static final int BACKLOG_PACKETS = 256;

  private final Adaptation adaptation;
  private final PortContext context;
  private final CommandSlot slot;

  /** A command of the host's that waits for the slot, and all that the host sent after it. */
  private final Deque<Waiting> backlog = new ArrayDeque<>();

  /**
   * Host Number Of Completed Packets, held while a command of the proxy's is in flight or overdue.
   * Nordic's controller would drop it, and the buffers that it frees would be lost for good.
   */
  private final Deque<Packet> heldCredits = new ArrayDeque<>();

  private final ResetWatch resets;

  /** A host that is to be hung up on. */
  private @Nullable Endpoint dismissed;

  private @Nullable Endpoint host;
  private @Nullable ControllerStream controller;

  /** The proxy keeps quiet until the host has begun, as the controller may need its Reset first. */
  private boolean isAwake;

  /** Whether the controller's last credit went on a command of the proxy's. */
  private boolean isCreditOwed;

  /** Reports are late after a slow host has held the controller up. */
  private Deadline caughtUp = Deadline.PASSED;

  /** Whether the last packet to the controller gets no answer that would show its arrival. */
  private boolean endsUnanswered;

  private record Waiting(Packet packet, Endpoint sender) {}

  Relay(Adaptation adaptation, PortContext context) {
    this.adaptation = adaptation;
    this.context = context;
    slot = new CommandSlot(context.clock());
    resets = new ResetWatch(context.clock());
  }

  synchronized @Nullable Endpoint host() {
    return host;
  }

  synchronized @Nullable Endpoint controller() {
    return controller == null ? null : controller.endpoint();
  }

  /** Returns false without a controller, as a host would give up on that for good. */
  synchronized boolean attachHost(Endpoint endpoint) {
    host = controller == null ? null : endpoint;
    resets.stop();
    return host != null;
  }

  /** What the host has sent is still delivered, but the next host gets none of its answers. */
  synchronized void detachHost(Endpoint endpoint) {
    if (endpoint.equals(host)) {
      host = null;
      adaptation.onHostLost();

      notifyAll();
    }
  }

  synchronized void attachController(Endpoint endpoint) {
    controller = new ControllerStream(endpoint, context, this::onControllerPacket);
    advance();
  }

  synchronized void detachController() {
    controller = null;
    dismissHost();
    slot.forgetOverdue();
  }

  /** The host that has lost its controller, if any. The caller hangs up on it. */
  synchronized @Nullable Endpoint takeDismissedHost() {
    Endpoint taken = dismissed;
    dismissed = null;
    return taken;
  }

  /** All that the host has set up is lost, so it has to begin again. */
  private void dismissHost() {
    dismissed = host == null ? dismissed : host;
    host = null;
    backlog.clear();
    heldCredits.clear();
    slot.abandon();
    slot.endRest();
    isAwake = false;
    isCreditOwed = false;
    adaptation.onControllerLost();
    notifyAll();
  }

  synchronized void fromHost(Endpoint sender, Packet packet) {
    if (!sender.equals(host)) {
      return;
    }
    resets.onHostPacket(packet);
    if (packet.type() == Packet.Type.COMMAND && !needsSlot(packet)) {
      heldCredits.add(packet);
    } else {
      backlog.add(new Waiting(packet, sender));
    }
    advance();
  }

  /** Waits until the backlog has room, and returns false if the sender is detached. */
  synchronized boolean awaitRoom(Endpoint sender) throws InterruptedException {
    while (sender.equals(host) && isFull()) {
      wait();
    }
    return sender.equals(host);
  }

  synchronized void fromController(byte[] bytes, int count) {
    requireNonNull(controller).receive(bytes, count);
    advance();
  }

  synchronized boolean canUpdate() {
    return adaptation.canUpdate();
  }

  synchronized void update(ChannelMap map) {
    adaptation.update(map);
    advance();
  }

  /** Does what the passing of time calls for. */
  synchronized void tick() {
    if (controller == null) {
      return;
    } else if (host != null && resets.hasHostGivenUp()) {
      adaptation.health().onResetUnanswered();
    } else if (isHostSlow()) {
      caughtUp = context.timeouts().after(CommandSlot.PATIENCE);
      slot.restartWait();
    } else if (controller.endpoint().unwritten() > 0) {
      slot.restartWait();
    } else {
      PendingCommand inFlight = slot.inFlight();
      if (inFlight != null && Opcode.RESET.matches(inFlight.packet())) {
        controller.findResetAnswer(CommandSlot.PATIENCE.dividedBy(4));
        if (slot.isLate() && controller.repeat(inFlight.packet())) {
          slot.restartWait();
        }
      }
      slot.expire(backlog.stream().anyMatch(next -> Opcode.RESET.matches(next.packet)))
          .filter(lost -> lost.isOwn() && !adaptation.health().hasFailed())
          .ifPresent(this::warnUnanswered);
      if (caughtUp.hasPassed()) {
        adaptation.checkMap();
      }
    }
    if (adaptation.health().hasFailed()) {
      dismissHost();
    }
    advance();
  }

  synchronized boolean isControllerOutOfOrder() {
    return adaptation.health().isOutOfOrder();
  }

  synchronized boolean isHostSlow() {
    return host != null && host.unwritten() >= Endpoint.CAPACITY;
  }

  synchronized void leave() {
    adaptation.leave();
    isAwake = true;
    slot.endRest();
    advance();
  }

  /** Whether the controller is as the host alone would have set it. */
  synchronized boolean isRestored() {
    return adaptation.isRestored() && !slot.isHeldByProxy();
  }

  /**
   * Detaches the host, and returns whether all that it sent is known to have arrived. If not, asks
   * the controller something, as its answer shows that.
   */
  synchronized boolean drain() {
    if (host != null) {
      detachHost(host);
    }
    if (controller != null && endsUnanswered && slot.isFree()) {
      send(PendingCommand.own(Commands.plain(Opcode.READ_LOCAL_VERSION), result -> {}));
    }
    return controller == null || (!endsUnanswered && slot.inFlight() == null);
  }

  /** Sends all that can go now. The proxy's commands are few, so they go first. */
  private void advance() {
    boolean wasFull = isFull();
    while (controller != null) {
      while (!heldCredits.isEmpty() && !slot.isHeldByProxy() && !slot.isResting()) {
        toController(heldCredits.remove());
      }
      Waiting next = backlog.peek();
      if (next != null && !needsSlot(next.packet)) {
        toController(backlog.remove().packet);
        continue;
      } else if (!slot.isFree()) {
        break;
      }
      boolean isReset = next != null && Opcode.RESET.matches(next.packet);
      isAwake |= next != null;
      Optional<PendingCommand> own =
          isAwake && !isReset && !slot.isResting() ? adaptation.nextCommand() : Optional.empty();
      if (own.isPresent()) {
        send(own.get());
      } else if (next != null) {
        sendOrAnswer(backlog.remove());
      } else {
        break;
      }
    }
    if (wasFull && !isFull()) {
      notifyAll();
    }
  }

  private boolean isFull() {
    return backlog.size() + heldCredits.size() >= BACKLOG_PACKETS;
  }

  /** Host Number Of Completed Packets needs no credit and gets no answer. */
  private static boolean needsSlot(Packet packet) {
    return packet.type() == Packet.Type.COMMAND
        && !Opcode.HOST_NUMBER_OF_COMPLETED_PACKETS.matches(packet);
  }

  private void sendOrAnswer(Waiting command) {
    Packet packet = command.packet;
    OptionalInt status = adaptation.intercept(packet);
    if (status.isPresent()) {
      command.sender.send(Packet.commandComplete(packet.code(), status.getAsInt(), new Bytes()));
      return;
    }
    send(
        new PendingCommand(
            packet,
            command.sender,
            result -> {
              if (result.status() == Status.SUCCESS) {
                adaptation.onHostCommand(packet);
              }
              if (host == null || !host.equals(command.sender)) {
                adaptation.onHostLost();
              }
            },
            () -> {}));
  }

  private void send(PendingCommand command) {
    slot.occupy(command);
    toController(command.packet());
  }

  private void toController(Packet packet) {
    requireNonNull(controller).send(packet);
    endsUnanswered = !needsSlot(packet);
  }

  private void onControllerPacket(Packet packet) {
    Endpoint receiver = host;
    if (packet.type() == Packet.Type.EVENT) {
      boolean isAnswer =
          packet.code() == EventCode.COMMAND_COMPLETE || packet.code() == EventCode.COMMAND_STATUS;
      if (isAnswer
          && EventDecoder.decode(packet, context.vendor()) instanceof Event.CommandResult result) {
        receiver = onAnswer(packet, result);
      } else if (!adaptation.onEvent(packet)) {
        receiver = null;
      }
      isAwake |= packet.code() == EventCode.LE_META && host != null;
    }
    if (receiver != null) {
      receiver.send(packet);
    }
    if (adaptation.health().hasFailed()) {
      dismissHost();
    }
  }

  /** Returns who gets the answer, if anybody does. */
  private @Nullable Endpoint onAnswer(Packet packet, Event.CommandResult result) {
    int credits =
        packet.parameters().skip(packet.code() == EventCode.COMMAND_STATUS ? 1 : 0).octet();
    Optional<PendingCommand> command = slot.answer(result.opcode(), credits);
    ControllerStream stream = requireNonNull(controller);
    command.ifPresent(answered -> stream.onAnswered());
    // A Reset that nobody waits for was repeated, or sent by a host that has since been hung up on.
    boolean isOwn =
        command
            .map(PendingCommand::isOwn)
            .orElse(
                (isCreditOwed && result.opcode() == NO_OPERATION)
                    || result.opcode() == Opcode.RESET.code());
    isCreditOwed = isOwn && credits == 0;
    command.ifPresent(answered -> answered.onAnswer().accept(result));
    if (result.opcode() == Opcode.RESET.code() && result.status() == Status.SUCCESS) {
      resets.onAnswer();
      slot.forgetOverdue();
      adaptation.onReset();
    }
    return isOwn ? null : command.isPresent() ? command.get().sender() : host;
  }

  private void warnUnanswered(PendingCommand command) {
    adaptation
        .tracker()
        .noticeOnce(
            "the controller did not answer afh's "
                + context.vendor().describe(command.packet().code())
                + " in time; the host's packets go on, and afh will try again");
  }
}
