package dev.afh.traces.capture;

import dev.afh.firmware.hci.Fields;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The {@code .psd} files of TI's SmartRF Packet Sniffer. They have no header, only records of one
 * size: flags, a number, a time, a length, and the packet with padding.
 */
public final class SmartRfFormat extends CaptureFormat {
  private static final int RECORD_BYTES = 271;
  private static final int NUMBER_OFFSET = 1;
  private static final int TIME_OFFSET = 5;
  private static final int LENGTH_OFFSET = 13;

  /** The length byte, an empty packet, the RSSI and the status. */
  private static final int MIN_LENGTH = 12;

  /**
   * The lower 16 bits of the time count a 32 MHz clock up to 5,000; the rest count its overflows.
   */
  private static final long TICKS_PER_OVERFLOW = 5000;

  private static final long TICKS_PER_MICRO = 32;

  @Override
  public String name() {
    return "psd";
  }

  /** Each record gives its length twice, and most of the first few must agree. */
  @Override
  boolean opens(ByteBuffer head) {
    int records = head.limit() / RECORD_BYTES;
    return 2 * IntStream.range(0, records).filter(i -> isRecord(head, i * RECORD_BYTES)).count()
        > records;
  }

  @Override
  void readFrames(CaptureBytes blocks, FrameDecoder frames) throws IOException {
    blocks.setOrder(ByteOrder.LITTLE_ENDIAN);
    do {
      ByteBuffer record = blocks.next(RECORD_BYTES);
      long time = record.getLong(TIME_OFFSET);
      long micros = ((time >>> 16) * TICKS_PER_OVERFLOW + (time & 0xFFFF)) / TICKS_PER_MICRO;
      Fields packet = CaptureBytes.content(record, RECORD_BYTES).skip(LENGTH_OFFSET);
      frames.add(0, FrameDecoder.SMART_RF, micros, packet);
    } while (blocks.hasMore() && !startsAnew(blocks));
  }

  @Override
  Optional<CaptureFormat> following(CaptureBytes blocks) throws IOException {
    return blocks.hasMore() ? Optional.of(this) : blocks.nextCapture();
  }

  /** A file's records are numbered from 1. */
  private static boolean startsAnew(CaptureBytes blocks) throws IOException {
    ByteBuffer head = blocks.peek(TIME_OFFSET).order(ByteOrder.LITTLE_ENDIAN);
    return head.limit() == TIME_OFFSET && head.getInt(NUMBER_OFFSET) == 1;
  }

  private static boolean isRecord(ByteBuffer head, int offset) {
    int length = Short.reverseBytes(head.getShort(offset + LENGTH_OFFSET));
    return length >= MIN_LENGTH
        && length == Byte.toUnsignedInt(head.get(offset + LENGTH_OFFSET + 2)) + 1;
  }
}
