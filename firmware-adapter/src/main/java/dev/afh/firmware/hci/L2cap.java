package dev.afh.firmware.hci;

import java.io.ByteArrayOutputStream;
import java.util.Optional;

/** One whole L2CAP frame on a fixed channel. */
public final class L2cap {
  public static final int ATT = 0x0004;
  public static final int SIGNALLING = 0x0005;
  public static final int SECURITY_MANAGER = 0x0006;

  private static final int HEADER_LENGTH = 4;

  private final int channel;
  private final byte[] payload;

  public L2cap(int channel, Bytes payload) {
    this.channel = channel;
    this.payload = payload.toArray();
  }

  public int channel() {
    return channel;
  }

  public Fields payload() {
    return new Fields(payload, 0);
  }

  public byte[] toBytes() {
    return new Bytes().twoOctets(payload.length).twoOctets(channel).octets(payload).toArray();
  }

  /** Puts the frames of one connection together from ACL fragments. */
  public static final class Assembler {
    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
    private boolean isStarted;

    /** The frame that this fragment completes, if it does. */
    public Optional<L2cap> add(Packet fragment) {
      if (fragment.boundary() != Packet.CONTINUATION) {
        frame.reset();
        isStarted = true;
      } else if (!isStarted) {
        return Optional.empty();
      }
      Fields data = fragment.parameters();
      frame.writeBytes(data.octets(data.remaining()));
      if (frame.size() < HEADER_LENGTH) {
        return Optional.empty();
      }
      Fields whole = new Fields(frame.toByteArray(), 0);
      int length = whole.twoOctets();
      int channel = whole.twoOctets();
      isStarted = whole.remaining() < length;
      return isStarted
          ? Optional.empty()
          : Optional.of(new L2cap(channel, new Bytes().octets(whole.octets(length))));
    }
  }
}
