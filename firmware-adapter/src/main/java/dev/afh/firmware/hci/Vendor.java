package dev.afh.firmware.hci;

import dev.afh.firmware.BoardMessage;
import java.time.Duration;
import java.util.Optional;
import java.util.function.IntFunction;

/** What a controller's maker adds to HCI. The specification has no report of a connection event. */
public interface Vendor {
  /** The faults whose remedy lies in the firmware. */
  enum Fault {
    OTHER_MAKER,
    REFUSED_COMMAND,
    ASSERTION,
    UNREADABLE_REPORTS,
    NO_NAK_COUNTS
  }

  /**
   * A kind of report, and the command that turns it on and off. Its first parameter says which.
   *
   * @param refusal the message for a status that refuses to turn it on, with the remedy
   */
  record ReportSwitch(
      CommandType command, int subevent, Packet on, Packet off, IntFunction<String> refusal) {
    public ReportSwitch withRefusal(IntFunction<String> message) {
      return new ReportSwitch(command, subevent, on, off, message);
    }
  }

  /** Vendor opcodes mean different things to different makers. */
  boolean hasMade(ControllerVersion controller);

  /** Controllers that share these commands may differ in what they lack, and in the remedies. */
  Vendor forController(ControllerVersion controller);

  /** Names a controller of any maker. */
  BoardMessage.Ready identify(ControllerVersion controller);

  /** The command with this opcode, of the specification or the vendor, if afh knows it. */
  Optional<CommandType> command(int opcode);

  /** Decodes the parameters of a vendor event. */
  Event decode(Fields parameters);

  /** The interval that the field of a connection update stands for, valid or not. */
  long intervalMicros(int field);

  ReportSwitch qosReports();

  ReportSwitch surveys(Duration interval);

  /** The chip's own address, if it has one. */
  Optional<Address> staticAddress(Hci hci);

  /**
   * Makes room for so many links before the first connects, and returns a warning if there is too
   * little.
   */
  Optional<String> shareInterval(Hci hci, int links, Duration interval);

  /** Undoes {@link #shareInterval}. */
  void unshareInterval(Hci hci, int links, Duration interval);

  /** Whether a vendor event is known to hold no key. */
  boolean isHarmless(int subevent);

  /** Zeroes the keys in the answer to a known command, whose results start at the offset. */
  void blankKeys(int opcode, byte[] answer, int offset);

  /** What the user can do, to end a message with. */
  String remedy(Fault fault);

  /** For messages, such as "RESET (0x0C03)". */
  default String describe(int opcode) {
    return "%s (0x%04X)"
        .formatted(command(opcode).map(CommandType::name).orElse("command"), opcode);
  }
}
