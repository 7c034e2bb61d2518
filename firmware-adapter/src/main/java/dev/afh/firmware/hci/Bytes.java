package dev.afh.firmware.hci;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Builds the parameters of a packet. Integers are little-endian. */
public final class Bytes {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  public Bytes octet(int value) {
    bytes.write(value);
    return this;
  }

  public Bytes twoOctets(int value) {
    return octet(value).octet(value >>> 8);
  }

  public Bytes fourOctets(int value) {
    return twoOctets(value).twoOctets(value >>> 16);
  }

  public Bytes octets(byte[] values) {
    bytes.writeBytes(values);
    return this;
  }

  public Bytes hex(String digits) {
    return octets(HexFormat.of().parseHex(digits.replace(" ", "")));
  }

  public byte[] toArray() {
    return bytes.toByteArray();
  }
}
