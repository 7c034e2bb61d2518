package dev.afh.traces.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Classic pcap, in either byte order, with micro- or nanoseconds. */
public final class PcapFormat extends CaptureFormat {
  private static final int MICROSECONDS = 0xA1B2C3D4;
  private static final int NANOSECONDS = 0xA1B23C4D;
  private static final short VERSION = 2;

  @Override
  public String name() {
    return "pcap";
  }

  @Override
  boolean opens(ByteBuffer head) {
    // With the version, since a joined capture is looked for among bytes that may be random.
    return head.limit() >= Integer.BYTES + Short.BYTES
        && (isMagic(head.getInt(0)) || isMagic(Integer.reverseBytes(head.getInt(0))))
        && (head.getShort(4) == VERSION || Short.reverseBytes(head.getShort(4)) == VERSION);
  }

  @Override
  void readFrames(CaptureBytes blocks, FrameDecoder frames) throws IOException {
    int magic = blocks.next(4).getInt();
    blocks.setOrder(isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean saysNanoseconds = magic == NANOSECONDS || Integer.reverseBytes(magic) == NANOSECONDS;
    // The upper bits of the link type say whether frames end in a checksum.
    int linkType = blocks.next(20).getInt(16) & 0xFFFF;
    long largeOverSmallFractions = 0;
    while (blocks.hasMore()) {
      ByteBuffer header = blocks.next(16);
      long seconds = Integer.toUnsignedLong(header.getInt());
      long fraction = Integer.toUnsignedLong(header.getInt());
      // Some builds of Ubertooth's library write nanoseconds under the header for microseconds.
      largeOverSmallFractions += fraction >= 1_000_000 ? 1 : -1;
      boolean isNanoseconds = saysNanoseconds || largeOverSmallFractions > 0;
      long timeMicros = seconds * 1_000_000 + (isNanoseconds ? fraction / 1000 : fraction);
      long length = Integer.toUnsignedLong(header.getInt());
      frames.add(0, linkType, timeMicros, CaptureBytes.content(blocks.next(length), length));
    }
  }

  private static boolean isMagic(int value) {
    return value == MICROSECONDS || value == NANOSECONDS;
  }
}
