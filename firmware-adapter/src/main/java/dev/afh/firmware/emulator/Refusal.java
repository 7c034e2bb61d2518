package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Status;

/** A command that the virtual controller answers with an error. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  Refusal(int status, String why) {
    super(why);
    this.status = status;
  }

  /** Refuses a command that is not allowed now. */
  static void disallowIf(boolean condition, String why) {
    if (condition) {
      throw new Refusal(Status.COMMAND_DISALLOWED, why);
    }
  }

  /** Refuses parameters. */
  static void invalidIf(boolean condition, String why) {
    if (condition) {
      throw new Refusal(Status.INVALID_PARAMETERS, why);
    }
  }

  /** Refuses what a real board might do, and this one does not. */
  static void unsupportedIf(boolean condition, String why) {
    if (condition) {
      throw new Refusal(Status.UNSUPPORTED_FEATURE, why);
    }
  }

  /** Reads a parameter that is 0 or 1, and refuses any other. */
  static boolean flag(Fields fields) {
    int value = fields.octet();
    invalidIf(value > 1, "enable must be 0 or 1");
    return value == 1;
  }

  int status() {
    return status;
  }
}
