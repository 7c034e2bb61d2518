package dev.afh.firmware.hci;

/** A command of the specification, or of a vendor. */
public interface CommandType {
  String name();

  int code();

  int parameterLength();

  /** Whether a packet is this command, with parameters of the right length. */
  default boolean matches(Packet packet) {
    return packet.type() == Packet.Type.COMMAND
        && packet.code() == code()
        && packet.parameters().remaining() == parameterLength();
  }
}
