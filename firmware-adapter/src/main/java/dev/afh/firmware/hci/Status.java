package dev.afh.firmware.hci;

import dev.afh.link.DropCause;
import java.util.Optional;
import java.util.Set;

/**
 * Error codes, which are also the reasons for a disconnection (Core Specification, Vol 1, Part F).
 */
public final class Status {
  public static final int SUCCESS = 0x00;
  public static final int UNKNOWN_COMMAND = 0x01;
  public static final int UNKNOWN_CONNECTION = 0x02;
  public static final int MEMORY_CAPACITY_EXCEEDED = 0x07;
  public static final int CONNECTION_TIMEOUT = 0x08;
  public static final int CONNECTION_LIMIT_EXCEEDED = 0x09;
  public static final int CONNECTION_ALREADY_EXISTS = 0x0B;
  public static final int COMMAND_DISALLOWED = 0x0C;
  public static final int UNSUPPORTED_FEATURE = 0x11;
  public static final int INVALID_PARAMETERS = 0x12;
  public static final int REMOTE_USER_TERMINATED = 0x13;
  public static final int LOCAL_HOST_TERMINATED = 0x16;
  public static final int LINK_LAYER_RESPONSE_TIMEOUT = 0x22;
  public static final int INSTANT_PASSED = 0x28;
  public static final int FAILED_TO_BE_ESTABLISHED = 0x3E;

  private static final Set<Integer> HANG_UPS =
      Set.of(0x05, REMOTE_USER_TERMINATED, 0x14, 0x15, LOCAL_HOST_TERMINATED, 0x1A, 0x29, 0x3B);

  private Status() {}

  /**
   * Whether a link ended for a reason that a host can give to Disconnect, or is told of its own.
   */
  public static boolean isHangUp(int reason) {
    return HANG_UPS.contains(reason);
  }

  /** Why a link that ended for this reason went down, where the air is to blame. */
  public static Optional<DropCause> dropCause(int reason) {
    return switch (reason) {
      case CONNECTION_TIMEOUT -> Optional.of(DropCause.SUPERVISION_TIMEOUT);
      case INSTANT_PASSED -> Optional.of(DropCause.INSTANT_PASSED);
      default -> Optional.empty();
    };
  }

  /** For messages, such as "instant passed, 0x28". */
  public static String describe(int status) {
    String name =
        switch (status) {
          case UNKNOWN_COMMAND -> "unknown command";
          case UNKNOWN_CONNECTION -> "unknown connection";
          case MEMORY_CAPACITY_EXCEEDED -> "memory capacity exceeded";
          case CONNECTION_TIMEOUT -> "supervision timeout";
          case CONNECTION_LIMIT_EXCEEDED -> "too many connections";
          case CONNECTION_ALREADY_EXISTS -> "already connected";
          case COMMAND_DISALLOWED -> "command disallowed";
          case UNSUPPORTED_FEATURE -> "unsupported feature";
          case INVALID_PARAMETERS -> "invalid parameters";
          case REMOTE_USER_TERMINATED -> "ended by the peer";
          case LOCAL_HOST_TERMINATED -> "ended by the host";
          case LINK_LAYER_RESPONSE_TIMEOUT -> "link layer response timeout";
          case INSTANT_PASSED -> "instant passed";
          case FAILED_TO_BE_ESTABLISHED -> "never established";
          default -> "error";
        };
    return "%s, 0x%02X".formatted(name, status);
  }
}
