package dev.afh.firmware.hci;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a byte stream into packets, however it arrives. H4 has no checksum and no start mark, so
 * after noise it can only drop bytes one by one until a header is acceptable.
 */
public final class H4Framer {
  /** The top two bits of ISO data's length are reserved (Core Specification, Vol 4 E, 5.4.5). */
  private static final int ISO_LENGTH_MASK = 0x3FFF;

  /** The most ACL data that an LE controller passes in a packet is 251 bytes. */
  private static final int MAX_PLAUSIBLE_DATA = 255;

  private final Set<Packet.Type> expected;
  private final boolean checksHeaders;
  private final Consumer<Packet> packets;
  private final IntConsumer strayBytes;
  private Packet.@Nullable Type type;

  /** Sized for the header until that is read, and then for the whole packet. */
  private byte[] pending = new byte[0];

  private int length;

  /** Whose bytes are framed. */
  public enum Sender {
    HOST(Packet.Type.COMMAND),
    CONTROLLER(Packet.Type.EVENT);

    /** What it sends besides data. */
    private final Packet.Type control;

    Sender(Packet.Type control) {
      this.control = control;
    }
  }

  private H4Framer(
      Sender sender, boolean checksHeaders, Consumer<Packet> packets, IntConsumer strayBytes) {
    expected = EnumSet.of(sender.control, Packet.Type.ACL_DATA);
    if (!checksHeaders) {
      expected.addAll(Set.of(Packet.Type.SYNCHRONOUS_DATA, Packet.Type.ISO_DATA));
    }
    this.checksHeaders = checksHeaders;
    this.packets = packets;
    this.strayBytes = strayBytes;
  }

  /**
   * For a proxy. It believes every header, so it never drops a packet that afh does not know.
   *
   * @param strayBytes takes each byte that is no part of a packet
   */
  public static H4Framer lossless(Sender sender, Consumer<Packet> packets, IntConsumer strayBytes) {
    return new H4Framer(sender, false, packets, strayBytes);
  }

  /** For a minimal central and its controller. A header that neither would send is noise. */
  public static H4Framer resynchronising(
      Sender sender, Consumer<Packet> packets, IntConsumer strayBytes) {
    return new H4Framer(sender, true, packets, strayBytes);
  }

  /**
   * Takes the bytes from {@code start} up to {@code end}, and passes on each packet that they
   * complete.
   */
  public void feed(byte[] bytes, int start, int end) {
    int next = start;
    while (next < end) {
      Packet.Type current = type != null ? type : begin(bytes[next] & 0xFF);
      if (current == null) {
        strayBytes.accept(bytes[next++] & 0xFF);
        continue;
      }
      int taken = Math.min(end - next, pending.length - length);
      System.arraycopy(bytes, next, pending, length, taken);
      next += taken;
      length += taken;
      if (length == current.headerLength) {
        if (checksHeaders && !isPlausible(current)) {
          // A real packet may start inside the false header.
          type = null;
          strayBytes.accept(current.indicator);
          feed(pending, 1, length);
          continue;
        }
        pending = Arrays.copyOf(pending, length + parameterLength(current));
      }
      if (length == pending.length) {
        type = null;
        packets.accept(new Packet(current, pending));
      }
    }
  }

  /** Forgets the packet that has begun, so that the next byte starts one. */
  public void restart() {
    type = null;
  }

  private Packet.@Nullable Type begin(int indicator) {
    for (Packet.Type candidate : expected) {
      if (candidate.indicator == indicator) {
        type = candidate;
        pending = new byte[candidate.headerLength];
        length = 0;
      }
    }
    return type;
  }

  private boolean isPlausible(Packet.Type current) {
    return switch (current) {
      case ACL_DATA -> parameterLength(current) <= MAX_PLAUSIBLE_DATA && (pending[2] & 0xC0) == 0;
      case EVENT -> EventCode.isPlausible(pending[1] & 0xFF, parameterLength(current));
      default -> true;
    };
  }

  private int parameterLength(Packet.Type current) {
    return switch (current) {
      case COMMAND, SYNCHRONOUS_DATA, EVENT -> pending[current.headerLength - 1] & 0xFF;
      case ACL_DATA -> new Fields(pending, 3).twoOctets();
      case ISO_DATA -> new Fields(pending, 3).twoOctets() & ISO_LENGTH_MASK;
    };
  }
}
