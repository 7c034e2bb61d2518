package dev.afh.firmware.hci;

/** A command of the specification, or of a vendor. */
public interface CommandType {
  /** The length of a command whose own fields say how long it is. */
  int VARIABLE_LENGTH = -1;

  String name();

  int code();

  int parameterLength();

  /** Whether a packet is this command, with parameters of the right length. */
  default boolean matches(Packet packet) {
    return packet.type() == Packet.Type.COMMAND
        && packet.code() == code()
        && (parameterLength() == VARIABLE_LENGTH
            || packet.parameters().remaining() == parameterLength());
  }
}
