package dev.afh.traces.capture;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.snoop.Btsnoop;
import java.io.IOException;
import java.nio.ByteBuffer;

/** btsnoop, as {@code afh run --snoop}, btmon and Android write it. */
public final class BtsnoopFormat extends CaptureFormat {
  private static final long MAGIC = ByteBuffer.wrap(Btsnoop.header()).getLong();
  private static final int UNFRAMED = 1001;
  private static final int MONITOR = 2001;

  @Override
  public String name() {
    return "btsnoop";
  }

  @Override
  boolean opens(ByteBuffer head) {
    return head.limit() >= Long.BYTES && head.getLong(0) == MAGIC;
  }

  @Override
  void readFrames(CaptureBytes blocks, FrameDecoder frames) throws IOException {
    int dataLink = blocks.next(16).getInt(12);
    while (blocks.hasMore()) {
      ByteBuffer header = blocks.next(24);
      long length = Integer.toUnsignedLong(header.getInt(4));
      int flags = header.getInt(8);
      long timeMicros = header.getLong(16) - Btsnoop.EPOCH_MICROS;
      Fields packet = CaptureBytes.content(blocks.next(length), length);
      // What the flags say goes in front of the packet, as in the pcap link type of the same
      // content.
      switch (dataLink) {
        case Btsnoop.H4_LINK_TYPE -> frames.add(0, FrameDecoder.H4, timeMicros, packet);
        case MONITOR -> {
          Bytes prefix = new Bytes().fourOctets(Integer.reverseBytes(flags));
          frames.add(0, FrameDecoder.LINUX_MONITOR, timeMicros, prefixed(prefix, packet));
        }
        case UNFRAMED ->
            frames.add(0, FrameDecoder.H4, timeMicros, prefixed(indicator(flags), packet));
        default -> frames.add(0, dataLink, timeMicros, packet);
      }
    }
  }

  /** Bit 1 tells commands and events from data, and bit 0 what was received. */
  private static Bytes indicator(int flags) {
    return new Bytes().octet((flags & 2) == 0 ? 0x02 : (flags & 1) == 0 ? 0x01 : 0x04);
  }

  private static Fields prefixed(Bytes prefix, Fields packet) {
    return new Fields(prefix.octets(packet.octets(packet.remaining())).toArray(), 0);
  }
}
