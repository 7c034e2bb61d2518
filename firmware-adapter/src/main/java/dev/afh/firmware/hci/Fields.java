package dev.afh.firmware.hci;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads the parameters of a packet in order. Reading past their end throws {@link
 * BufferUnderflowException}.
 */
public final class Fields {
  private final ByteBuffer buffer;

  public Fields(byte[] bytes, int offset) {
    buffer = ByteBuffer.wrap(bytes, offset, bytes.length - offset).order(ByteOrder.LITTLE_ENDIAN);
  }

  public int octet() {
    return Byte.toUnsignedInt(buffer.get());
  }

  public int signedOctet() {
    return buffer.get();
  }

  public int twoOctets() {
    return Short.toUnsignedInt(buffer.getShort());
  }

  public int fourOctets() {
    return buffer.getInt();
  }

  public long eightOctets() {
    return buffer.getLong();
  }

  /** A connection handle, less the flags above its 12 bits. */
  public int handle() {
    return twoOctets() & 0x0FFF;
  }

  public byte[] octets(int count) {
    if (count < 0 || count > remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] octets = new byte[count];
    buffer.get(octets);
    return octets;
  }

  public Fields skip(int count) {
    octets(count);
    return this;
  }

  public int remaining() {
    return buffer.remaining();
  }
}
