package dev.afh.traces.capture;

import com.google.common.primitives.UnsignedLong;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * pcapng: sections in either byte order, each with interfaces that have their own link type and
 * clock.
 */
public final class PcapngFormat extends CaptureFormat {
  private static final int SECTION_HEADER = 0x0A0D0D0A;
  private static final int INTERFACE_DESCRIPTION = 1;
  private static final int OBSOLETE_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;
  private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
  private static final int OPTION_RESOLUTION = 9;
  private static final int OPTION_OFFSET = 14;
  private static final int MAX_INTERFACES = 4096;
  private static final BigInteger MICROS_PER_SECOND = BigInteger.valueOf(1_000_000);

  private record Interface(int linkType, BigInteger unitsPerSecond, long offsetSeconds) {
    long micros(long units) {
      long sinceOffset =
          unitsPerSecond.equals(MICROS_PER_SECOND)
              ? units
              : UnsignedLong.fromLongBits(units)
                  .bigIntegerValue()
                  .multiply(MICROS_PER_SECOND)
                  .divide(unitsPerSecond)
                  .longValue();
      return sinceOffset + offsetSeconds * 1_000_000;
    }
  }

  @Override
  public String name() {
    return "pcapng";
  }

  @Override
  boolean opens(ByteBuffer head) {
    // The block type alone is line ends, with which a text could start.
    return head.limit() >= 12
        && head.getInt(0) == SECTION_HEADER
        && (head.getInt(8) == BYTE_ORDER_MAGIC
            || Integer.reverseBytes(head.getInt(8)) == BYTE_ORDER_MAGIC);
  }

  @Override
  void readFrames(CaptureBytes blocks, FrameDecoder frames) throws IOException {
    List<Interface> interfaces = new ArrayList<>();
    do {
      ByteBuffer header = blocks.next(8);
      int type = header.getInt();
      int alreadyRead = 8;
      if (type == SECTION_HEADER) {
        ByteOrder order = byteOrder(blocks.next(4));
        blocks.setOrder(order);
        header.order(order);
        alreadyRead += 4;
      }
      int length = header.getInt();
      ByteBuffer body = blocks.next(Integer.toUnsignedLong(length) - alreadyRead - 4);
      if (blocks.next(4).getInt() != length) {
        throw new DamagedCaptureException("a block's two lengths differ");
      }
      switch (type) {
        case INTERFACE_DESCRIPTION -> {
          if (interfaces.size() == MAX_INTERFACES) {
            throw new DamagedCaptureException("it has over " + MAX_INTERFACES + " interfaces");
          }
          interfaces.add(describe(body));
        }
        case ENHANCED_PACKET -> readPacket(body.getInt(), body, interfaces, frames);
        case OBSOLETE_PACKET -> {
          int source = Short.toUnsignedInt(body.getShort());
          int unusedDropCount = body.getShort();
          readPacket(source, body, interfaces, frames);
        }
        case SIMPLE_PACKET ->
            frames.add(0, FrameDecoder.WITHOUT_TIME, 0, CaptureBytes.content(body, 0));
        default -> {}
      }
    } while (blocks.hasMore());
  }

  private static ByteOrder byteOrder(ByteBuffer magic) {
    return Stream.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)
        .filter(order -> magic.order(order).getInt(0) == BYTE_ORDER_MAGIC)
        .findFirst()
        .orElseThrow(() -> new DamagedCaptureException("a section has no byte-order mark"));
  }

  private static Interface describe(ByteBuffer body) {
    int linkType = Short.toUnsignedInt(body.getShort());
    CaptureBytes.content(body, 6);
    BigInteger unitsPerSecond = MICROS_PER_SECOND;
    long offsetSeconds = 0;
    while (body.remaining() >= 4) {
      int code = Short.toUnsignedInt(body.getShort());
      int paddedLength = (Short.toUnsignedInt(body.getShort()) + 3) & ~3;
      if (code == OPTION_RESOLUTION) {
        // A power of ten, or of two if the top bit is set.
        int resolution = CaptureBytes.content(body, paddedLength).octet();
        unitsPerSecond =
            (resolution < 0x80 ? BigInteger.TEN : BigInteger.TWO).pow(resolution & 0x7F);
      } else if (code == OPTION_OFFSET && paddedLength == Long.BYTES) {
        offsetSeconds = body.getLong();
      } else {
        CaptureBytes.content(body, paddedLength);
      }
    }
    return new Interface(linkType, unitsPerSecond, offsetSeconds);
  }

  private static void readPacket(
      int source, ByteBuffer body, List<Interface> interfaces, FrameDecoder frames) {
    if (source < 0 || source >= interfaces.size()) {
      throw new DamagedCaptureException("a packet is from an interface that was not described");
    }
    long units = (long) body.getInt() << 32 | Integer.toUnsignedLong(body.getInt());
    long length = Integer.toUnsignedLong(body.getInt());
    int unusedOriginalLength = body.getInt();
    Interface from = interfaces.get(source);
    frames.add(source, from.linkType, from.micros(units), CaptureBytes.content(body, length));
  }
}
