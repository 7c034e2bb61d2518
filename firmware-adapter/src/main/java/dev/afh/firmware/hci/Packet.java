package dev.afh.firmware.hci;

import java.util.HexFormat;

/** One HCI packet as H4 carries it: a type byte, a header and parameters. Immutable. */
public final class Packet {
  /** The packet boundary flags of ACL data. */
  public static final int FIRST_FROM_HOST = 0;

  public static final int CONTINUATION = 1;
  public static final int FIRST_FROM_CONTROLLER = 2;

  private final Type type;
  private final byte[] bytes;

  /**
   * The kinds of packet, with their H4 indicator and the length of their header, indicator
   * included.
   */
  public enum Type {
    COMMAND(0x01, 4),
    ACL_DATA(0x02, 5),
    SYNCHRONOUS_DATA(0x03, 4),
    EVENT(0x04, 3),
    ISO_DATA(0x05, 5);

    final int indicator;
    final int headerLength;

    Type(int indicator, int headerLength) {
      this.indicator = indicator;
      this.headerLength = headerLength;
    }
  }

  Packet(Type type, byte[] bytes) {
    this.type = type;
    this.bytes = bytes;
  }

  public static Packet command(CommandType opcode, Bytes parameters) {
    byte[] body = parameters.toArray();
    return of(Type.COMMAND, new Bytes().twoOctets(opcode.code()).octet(body.length).octets(body));
  }

  public static Packet event(int code, byte[] parameters) {
    return of(Type.EVENT, new Bytes().octet(code).octet(parameters.length).octets(parameters));
  }

  /** Gives the host one credit. */
  public static Packet commandComplete(int opcode, int status, Bytes results) {
    Bytes header = new Bytes().octet(1).twoOctets(opcode).octet(status);
    return event(EventCode.COMMAND_COMPLETE, header.octets(results.toArray()).toArray());
  }

  public static Packet aclData(int handle, int boundary, byte[] data) {
    return of(
        Type.ACL_DATA,
        new Bytes().twoOctets(handle | boundary << 12).twoOctets(data.length).octets(data));
  }

  private static Packet of(Type type, Bytes rest) {
    return new Packet(type, new Bytes().octet(type.indicator).octets(rest.toArray()).toArray());
  }

  public Type type() {
    return type;
  }

  /** The opcode of a command, the code of an event, or the handle of data. */
  public int code() {
    Fields header = new Fields(bytes, 1);
    return switch (type) {
      case COMMAND -> header.twoOctets();
      case ACL_DATA, SYNCHRONOUS_DATA, ISO_DATA -> header.handle();
      case EVENT -> header.octet();
    };
  }

  /** The packet boundary flag of ACL data. */
  public int boundary() {
    return bytes[2] >> 4 & 0b11;
  }

  public Fields parameters() {
    return new Fields(bytes, type.headerLength);
  }

  public byte[] toBytes() {
    return bytes.clone();
  }

  /** The bytes in hex, with blanks between. */
  @Override
  public String toString() {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }
}
