package dev.afh.firmware.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.firmware.hci.Address;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a virtual board is like.
 *
 * @param names of the peripherals that advertise, from C0:00:00:00:00:01 upwards
 * @param speed how many times faster than real time it runs while a link is up
 */
public record BoardSettings(List<String> names, double speed, Firmware firmware) {
  public static final int MAX_PERIPHERALS = 64;

  private static final long FIRST_ADDRESS = 0xC000_0000_0001L;

  /** With so many numbered peripherals. */
  public BoardSettings(int peripherals, double speed, Firmware firmware) {
    this(
        IntStream.rangeClosed(1, peripherals)
            .mapToObj(number -> "afh peripheral " + number)
            .toList(),
        speed,
        firmware);
  }

  /** The firmware that it imitates. */
  public enum Firmware {
    /** nRF Connect SDK 2.5 and later: 13-byte reports, and the survey. */
    CURRENT,
    /** SDK 1.3 to 1.9: 10-byte reports, and no survey. */
    LEGACY,
    /** Zephyr's own controller, or a build without the QoS options. */
    NO_QOS
  }

  /** The address of a peripheral, counted from 0. */
  public static Address address(int peripheral) {
    return new Address(FIRST_ADDRESS + peripheral);
  }

  /** The reverse of {@link #address}. */
  static int peripheral(Address address) {
    return (int) (address.bits() - FIRST_ADDRESS);
  }

  /** How strongly the board hears a peripheral. */
  static int rssiDbm(Address address) {
    return Math.max(-95, -45 - 2 * peripheral(address));
  }

  /** The longest start of a name that has whole characters, and so many bytes of UTF-8 at most. */
  static byte[] cut(String name, int maxBytes) {
    ByteBuffer room = ByteBuffer.allocate(maxBytes);
    UTF_8.newEncoder().encode(CharBuffer.wrap(name), room, true);
    return Arrays.copyOf(room.array(), room.position());
  }
}
