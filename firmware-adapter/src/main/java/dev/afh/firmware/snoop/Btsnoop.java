package dev.afh.firmware.snoop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.Durations;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PacketTap;
import dev.afh.firmware.hci.Vendor;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;

/**
 * Turns packets into the records of a btsnoop file, with key material blanked so that it can be
 * shared.
 */
public final class Btsnoop implements PacketTap {
  /** Unix time 0 in btsnoop's microseconds. */
  public static final long EPOCH_MICROS = 0x00DCDDB30F2F8000L;

  public static final int H4_LINK_TYPE = 1002;

  static final int RECORD_HEADER_LENGTH = 24;

  private final Predicate<byte[]> records;
  private final Secrets sent;
  private final Secrets received;
  private int drops;

  /** {@code records} takes each record without blocking, and returns false if it had to drop it. */
  public Btsnoop(Vendor vendor, Predicate<byte[]> records) {
    sent = new Secrets(vendor);
    received = new Secrets(vendor);
    this.records = records;
  }

  /** What the file starts with. */
  public static byte[] header() {
    return ByteBuffer.allocate(16)
        .put("btsnoop\0".getBytes(UTF_8))
        .putInt(1)
        .putInt(H4_LINK_TYPE)
        .array();
  }

  @Override
  public synchronized void see(Packet packet, boolean isReceived) {
    byte[] bytes = (isReceived ? received : sent).blank(packet);
    boolean isData = packet.type() != Packet.Type.COMMAND && packet.type() != Packet.Type.EVENT;
    byte[] record =
        ByteBuffer.allocate(RECORD_HEADER_LENGTH + bytes.length)
            .putInt(bytes.length)
            .putInt(bytes.length)
            .putInt((isReceived ? 1 : 0) | (isData ? 0 : 2))
            .putInt(drops)
            .putLong(
                EPOCH_MICROS + Durations.micros(Duration.between(Instant.EPOCH, Instant.now())))
            .put(bytes)
            .array();
    drops += records.test(record) ? 0 : 1;
  }
}
