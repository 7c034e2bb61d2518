package dev.afh.firmware.emulator;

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

  int status() {
    return status;
  }
}
