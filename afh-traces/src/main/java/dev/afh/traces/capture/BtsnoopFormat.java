package dev.afh.traces.capture;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.snoop.Btsnoop;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** btsnoop, as {@code afh run --snoop}, btmon and Android write it. */
public final class BtsnoopFormat extends CaptureFormat {
  private static final long MAGIC = ByteBuffer.wrap(Btsnoop.header()).getLong();
  private static final int UNFRAMED = 1001;
  private static final int MONITOR = 2001;

  @Inject
  public BtsnoopFormat() {}

  @Override
  public String name() {
    return "btsnoop";
  }

  @Override
  boolean opens(ByteBuffer head) {
    return head.limit() >= Long.BYTES && head.getLong(0) == MAGIC;
  }

  @Override
  void readFrames(CaptureBytes blocks, Consumer<Frame> frames) throws IOException {
    int dataLink = blocks.next(16).getInt(12);
    while (blocks.hasMore()) {
      ByteBuffer header = blocks.next(24);
      long length = Integer.toUnsignedLong(header.getInt(4));
      int flags = header.getInt(8);
      long timeMicros = header.getLong(16) - Btsnoop.EPOCH_MICROS;
      byte[] packet = CaptureBytes.content(blocks.next(length), length).octets((int) length);
      // What the flags say goes in front of the packet, as in the pcap link type of the same
      // content.
      frames.accept(
          switch (dataLink) {
            case Btsnoop.H4_LINK_TYPE ->
                new Frame(0, FrameDecoder.H4, timeMicros, new Fields(packet, 0));
            case MONITOR ->
                new Frame(
                    0,
                    FrameDecoder.LINUX_MONITOR,
                    timeMicros,
                    prefixed(new Bytes().fourOctets(Integer.reverseBytes(flags)), packet));
            case UNFRAMED ->
                new Frame(
                    0,
                    FrameDecoder.H4,
                    timeMicros,
                    prefixed(new Bytes().octet(indicator(flags)), packet));
            default -> new Frame(0, dataLink, timeMicros, new Fields(packet, 0));
          });
    }
  }

  /** Bit 1 tells commands and events from data, and bit 0 what was received. */
  private static int indicator(int flags) {
    return (flags & 2) == 0 ? 0x02 : (flags & 1) == 0 ? 0x01 : 0x04;
  }

  private static Fields prefixed(Bytes prefix, byte[] packet) {
    return new Fields(prefix.octets(packet).toArray(), 0);
  }
}
