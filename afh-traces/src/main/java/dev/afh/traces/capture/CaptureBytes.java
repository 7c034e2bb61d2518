package dev.afh.traces.capture;

import dev.afh.firmware.hci.Fields;
import dev.afh.io.Input;
import dev.afh.io.Text;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Reads the bytes of a capture, or of several that were joined, each in its byte order. */
final class CaptureBytes {
  /** The most bytes in one block or record. A Bluetooth packet has a few hundred. */
  private static final int MAX_BLOCK_BYTES = 16 << 20;

  /** The formats whose header shows where they start within a file. */
  private static final List<CaptureFormat> WITH_HEADER =
      List.of(new PcapFormat(), new PcapngFormat(), new BtsnoopFormat());

  private static final int HEADER_BYTES = 12;

  /** What those headers can start with, so that few places need a closer look. */
  private static final String FIRST_BYTES = "\u00a1\u00d4M\nb";

  private final Input input;
  private final BooleanSupplier hasGivenFrame;
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private long position;
  private long captureStart;

  CaptureBytes(Input input, BooleanSupplier hasGivenFrame) {
    this.input = input;
    this.hasGivenFrame = hasGivenFrame;
  }

  void setOrder(ByteOrder newOrder) {
    order = newOrder;
  }

  /** Notes that a capture's header comes next. */
  void startCapture() {
    captureStart = position;
    order = ByteOrder.BIG_ENDIAN;
  }

  long position() {
    return position;
  }

  /** Up to so many of the next bytes, big-endian, without consuming them. */
  ByteBuffer peek(int length) throws IOException {
    input.bytes().mark(length);
    byte[] bytes = input.bytes().readNBytes(length);
    input.bytes().reset();
    return ByteBuffer.wrap(bytes);
  }

  /** Whether the present capture goes on. */
  boolean hasMore() throws IOException {
    ByteBuffer head = peek(HEADER_BYTES);
    return head.hasRemaining() && formatOf(head).isEmpty();
  }

  /** The format of the capture that starts here, if one does. */
  Optional<CaptureFormat> nextCapture() throws IOException {
    return formatOf(peek(HEADER_BYTES));
  }

  /** So many bytes. If the file ends or another capture starts in them: {@link EOFException}. */
  ByteBuffer next(long length) throws IOException {
    if (length > MAX_BLOCK_BYTES && hasGivenFrame.getAsBoolean()) {
      // Any stray bytes read as a huge length.
      throw new DamagedCaptureException(
          Text.format("a block claims %,d bytes, and the limit is 16 MiB", length));
    } else if (length > MAX_BLOCK_BYTES) {
      throw input
          .place()
          .error(
              Text.format(
                  "claims a block of %,d bytes at byte %,d, and the limit is 16 MiB; it is damaged before its first packet, so capture or copy it again",
                  length, position));
    } else if (length < 0) {
      throw new DamagedCaptureException("a block is shorter than its own header");
    }
    ByteBuffer ahead = peek((int) length + HEADER_BYTES - 1);
    int available = Math.min((int) length, ahead.limit());
    int taken = position == captureStart ? available : bytesBeforeHeader(ahead, available);
    input.bytes().skipNBytes(taken);
    position += taken;
    if (taken < length) {
      throw new EOFException();
    }
    return ahead.slice(0, taken).order(order);
  }

  /** A sniffer that was killed leaves half a record, and another capture may be joined to that. */
  private static int bytesBeforeHeader(ByteBuffer bytes, int length) {
    for (int at = 0; at < length; at++) {
      if (FIRST_BYTES.indexOf(bytes.get(at) & 0xFF) >= 0
          && formatOf(bytes.slice(at, bytes.limit() - at)).isPresent()) {
        return at;
      }
    }
    return length;
  }

  /** The next bytes of a block, as the content of a frame. */
  static Fields content(ByteBuffer block, long length) {
    if (length > block.remaining()) {
      throw new DamagedCaptureException("a packet is longer than its block");
    }
    byte[] bytes = new byte[(int) length];
    block.get(bytes);
    return new Fields(bytes, 0);
  }

  private static Optional<CaptureFormat> formatOf(ByteBuffer head) {
    return WITH_HEADER.stream().filter(format -> format.opens(head)).findFirst();
  }
}
