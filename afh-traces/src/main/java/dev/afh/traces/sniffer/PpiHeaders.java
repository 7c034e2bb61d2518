package dev.afh.traces.sniffer;

import dev.afh.api.Require;
import dev.afh.firmware.hci.Fields;
import java.util.Optional;

/**
 * Reads one Ubertooth's frames with Per-Packet Information (link type 192). Times come from the
 * radio's clock, as those of such a pcap are often damaged.
 */
public final class PpiHeaders {
  private static final int FIXED_LENGTH = 8;
  private static final int BLUETOOTH_LE_FIELD = 30_006;
  private static final int FIRST_MHZ = 2402;
  private static final int TICKS_PER_MICRO = 10;

  /** Older firmware counts 2^20 half slots of 3,125 ticks; newer firmware uses all 32 bits. */
  private static final long SHORT_PERIOD_TICKS = 3125L << 20;

  private static final long LONG_PERIOD_TICKS = 1L << 32;

  /** Older firmware's clock can step back by a half slot. */
  private static final long MAX_JITTER_TICKS = 10_000;

  /** A wrap that would leave a longer silence than a link survives is a restart of the clock. */
  private static final long MAX_WRAPPED_TICKS = 32_000_000L * TICKS_PER_MICRO;

  private long lastClock = -1;
  private long lastHostMicros;
  private long ticks;

  /** The packet in a frame; empty if it is not Bluetooth LE. */
  public Optional<AirPacket> read(Fields frame, long hostMicros) {
    int length = frame.skip(2).twoOctets();
    Fields fields = new Fields(frame.skip(4).octets(length - FIXED_LENGTH), 0);
    while (fields.remaining() >= 4) {
      int type = fields.twoOctets();
      Fields field = new Fields(fields.octets(fields.twoOctets()), 0);
      if (type == BLUETOOTH_LE_FIELD) {
        int mhz = field.skip(1).twoOctets();
        Require.between("its frequency", mhz, FIRST_MHZ, FIRST_MHZ + 2 * RadioChannels.LAST);
        long clock = Integer.toUnsignedLong(field.skip(1).fourOctets());
        Pdu pdu = new Pdu(frame, Pdu.PHY_1M);
        int channel = RadioChannels.toIndex((mhz - FIRST_MHZ) / 2);
        return Optional.of(
            AirPacket.bare(radioTime(clock, hostMicros), channel, Optional.empty(), pdu));
      }
    }
    return Optional.empty();
  }

  private long radioTime(long clock, long hostMicros) {
    long step = clock - lastClock;
    boolean hasWrapped = step < -MAX_JITTER_TICKS;
    if (hasWrapped) {
      step += lastClock < SHORT_PERIOD_TICKS ? SHORT_PERIOD_TICKS : LONG_PERIOD_TICKS;
    }
    // A step of 0 is a writer that leaves the clock out.
    boolean isKnown = step != 0 && !(hasWrapped && step > MAX_WRAPPED_TICKS);
    if (lastClock >= 0) {
      ticks += isKnown ? step : (hostMicros - lastHostMicros) * TICKS_PER_MICRO;
    }
    lastClock = clock;
    lastHostMicros = hostMicros;
    return ticks / TICKS_PER_MICRO;
  }
}
