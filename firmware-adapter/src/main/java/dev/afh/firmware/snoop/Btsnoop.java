package dev.afh.firmware.snoop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.Durations;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PacketTap;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Turns packets into the records of a btsnoop file, with key material blanked so that it can be
 * shared.
 */
public final class Btsnoop implements PacketTap {
  /** Unix time 0 in btsnoop's microseconds. */
  public static final long EPOCH_MICROS = 0x00DCDDB30F2F8000L;

  public static final int H4_LINK_TYPE = 1002;

  private static final int RECORD_HEADER_LENGTH = 24;
  private static final int ACL_HEADER_LENGTH = 5;
  private static final int L2CAP_HEADER_LENGTH = 4;

  /**
   * Pairing Request, Response and Failed, and Security Request. Every other PDU may hold a secret.
   */
  private static final Set<Integer> HARMLESS_SECURITY_CODES = Set.of(0x01, 0x02, 0x05, 0x0B);

  private final Predicate<byte[]> records;
  private final Map<Integer, ByteArrayOutputStream> frameStarts = new HashMap<>();
  private int drops;

  /** {@code records} takes each record without blocking, and returns false if it had to drop it. */
  public Btsnoop(Predicate<byte[]> records) {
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
    byte[] bytes = packet.toBytes();
    boolean isData = packet.type() == Packet.Type.ACL_DATA;
    if (isData && isReceived) {
      blankSecurityManager(packet, bytes);
    } else if (packet.type() == Packet.Type.EVENT && packet.code() == EventCode.COMMAND_COMPLETE) {
      blankRootKeys(packet, bytes);
    }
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

  /**
   * The answer to Read Static Addresses has entries of an address and its 16-byte identity root.
   */
  private static void blankRootKeys(Packet packet, byte[] bytes) {
    if (packet.parameters().skip(1).twoOctets() == Opcode.READ_STATIC_ADDRESSES.code()) {
      int firstEntry = 8;
      for (int key = firstEntry + 6; key < bytes.length; key += 6 + 16) {
        Arrays.fill(bytes, key, Math.min(key + 16, bytes.length), (byte) 0);
      }
    }
  }

  /** Only a frame's first five bytes say what it is, and they may come in several fragments. */
  private void blankSecurityManager(Packet packet, byte[] bytes) {
    if (packet.boundary() != Packet.CONTINUATION) {
      frameStarts.put(packet.code(), new ByteArrayOutputStream());
    }
    ByteArrayOutputStream start = frameStarts.get(packet.code());
    int next = ACL_HEADER_LENGTH;
    while (start != null && start.size() <= L2CAP_HEADER_LENGTH && next < bytes.length) {
      start.write(bytes[next++]);
    }
    if (start == null
        || (start.size() > L2CAP_HEADER_LENGTH
            && mayHoldSecret(new Fields(start.toByteArray(), 2)))) {
      Arrays.fill(bytes, next, bytes.length, (byte) 0);
    }
  }

  private static boolean mayHoldSecret(Fields channelAndCode) {
    return channelAndCode.twoOctets() == L2cap.SECURITY_MANAGER
        && !HARMLESS_SECURITY_CODES.contains(channelAndCode.octet());
  }
}
