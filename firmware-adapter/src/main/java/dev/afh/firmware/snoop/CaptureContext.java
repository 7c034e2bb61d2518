package dev.afh.firmware.snoop;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.hci.Vendor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The records of a capture that its later reports need to make sense: the last reset, the version,
 * the last map, and the open connections with their parameters.
 */
public final class CaptureContext {
  private static final int COMMAND_INDICATOR = 0x01;
  private static final int EVENT_INDICATOR = 0x04;
  private static final Set<Integer> OPCODES =
      Set.of(
          Opcode.RESET.code(),
          Opcode.READ_LOCAL_VERSION.code(),
          Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code());

  private final Vendor vendor;

  /** In the capture's order. Only the latest record on each subject is kept. */
  private final List<Kept> kept = new ArrayList<>();

  private sealed interface Subject {}

  private record Unanswered(int opcode) implements Subject {}

  /** A command that has succeeded, and its answer. */
  private record Done(int opcode) implements Subject {}

  private record Link(int handle, int subevent) implements Subject {}

  private static final class Kept {
    final byte[] record;
    Subject subject;

    Kept(Subject subject, byte[] record) {
      this.subject = subject;
      this.record = record;
    }
  }

  public CaptureContext(Vendor vendor) {
    this.vendor = vendor;
  }

  /** Takes the next record that {@link Btsnoop} has made. */
  public void follow(byte[] record) {
    Fields packet = new Fields(record, Btsnoop.RECORD_HEADER_LENGTH);
    int indicator = packet.octet();
    if (indicator == COMMAND_INDICATOR) {
      int opcode = packet.twoOctets();
      if (OPCODES.contains(opcode)) {
        replace(new Unanswered(opcode), record);
      }
    } else if (indicator == EVENT_INDICATOR) {
      onEvent(Packet.event(packet.octet(), packet.octets(packet.octet())), record);
    }
  }

  /** Those records as they were, with their times. */
  public byte[] records() {
    Bytes all = new Bytes();
    kept.forEach(each -> all.octets(each.record));
    return all.toArray();
  }

  private void onEvent(Packet packet, byte[] record) {
    Event event = EventDecoder.decode(packet, vendor);
    if (event instanceof Event.CommandResult result && OPCODES.contains(result.opcode())) {
      onAnswer(result, record);
    } else if (event instanceof Event.ConnectionComplete start
        && start.status() == Status.SUCCESS) {
      endLink(start.handle());
      replace(new Link(start.handle(), packet.parameters().octet()), record);
    } else if (event instanceof Event.ParameterChange change && change.status() == Status.SUCCESS) {
      replace(new Link(change.handle(), packet.parameters().octet()), record);
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      endLink(end.handle());
    }
  }

  private void onAnswer(Event.CommandResult result, byte[] record) {
    Subject asked = new Unanswered(result.opcode());
    if (result.status() != Status.SUCCESS) {
      forget(asked::equals);
      return;
    } else if (result.opcode() == Opcode.RESET.code()) {
      Subject version = new Done(Opcode.READ_LOCAL_VERSION.code());
      forget(subject -> !subject.equals(asked) && !subject.equals(version));
    }
    Subject done = new Done(result.opcode());
    replace(done, record);
    kept.stream().filter(each -> each.subject.equals(asked)).forEach(each -> each.subject = done);
  }

  private void endLink(int handle) {
    forget(subject -> subject instanceof Link link && link.handle == handle);
  }

  private void replace(Subject subject, byte[] record) {
    forget(subject::equals);
    kept.add(new Kept(subject, record));
  }

  private void forget(Predicate<Subject> condition) {
    kept.removeIf(each -> condition.test(each.subject));
  }
}
