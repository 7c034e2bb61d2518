package dev.afh.traces.sniffer;

import dev.afh.api.Require;
import dev.afh.firmware.hci.Fields;
import dev.afh.link.ConnectionTiming;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Reads one nRF Sniffer's frames (link types 272 and 157), in versions 0 to 3 of its header. Times
 * come from the radio, as a host stamps frames in bunches.
 */
public final class NordicHeaders {
  /** Version 0 opens with the bytes BE EF. */
  private static final int LEGACY_MARKER = 0xEFBE;

  private static final int ADVERTISING_PACKET = 0x02;
  private static final int ANY_OR_DATA_PACKET = 0x06;
  private static final int HEADER_LENGTH = 10;

  /** No packet follows another sooner than the inter-frame space, less some tolerance. */
  private static final long MIN_GAP_MICROS = 100;

  /** The shortest packet is on the air for this long. */
  private static final long MIN_STEP_MICROS = 44;

  private static final long MAX_HOST_DELAY_MICROS = 500_000;

  private int lastPacketCounter = -2;
  private int lastTimeField;
  private long lastHostMicros;
  private long lastStartMicros;
  private @Nullable Pdu last;

  private record Envelope(int version, int packetCounter, int kind) {}

  /** The packet in a frame; empty for the sniffer's other messages and periodic advertising. */
  public Optional<AirPacket> read(Fields frame, long hostMicros) {
    Envelope envelope = envelope(frame);
    if (envelope.kind != ADVERTISING_PACKET && envelope.kind != ANY_OR_DATA_PACKET) {
      // A message between two packets does not break the chain of their gaps, but a lost frame
      // does.
      lastPacketCounter = follows(envelope) ? envelope.packetCounter : -2;
      return Optional.empty();
    }
    int extraLength = envelope.version == 0 ? 0 : frame.octet() - HEADER_LENGTH;
    int flags = frame.octet();
    int channel = frame.octet();
    Require.between("its channel", channel, 0, RadioChannels.LAST);
    int eventCounter = frame.skip(1).twoOctets();
    int timeField = frame.fourOctets();
    Pdu pdu = new Pdu(frame.skip(extraLength), flags >> 4 & 0b111);
    long timeMicros = radioTime(envelope, timeField, hostMicros, pdu);
    if (envelope.kind == ADVERTISING_PACKET && !pdu.isAdvertising()) {
      return Optional.empty();
    }
    return Optional.of(
        new AirPacket(
            timeMicros,
            channel,
            false,
            // Up to version 1, this field counts packets, not events.
            envelope.version <= 1 ? OptionalInt.empty() : OptionalInt.of(eventCounter),
            Optional.of((flags & 0b10) != 0),
            Optional.of((flags & 1) != 0),
            (flags & 0b1100) == 0b0100,
            pdu));
  }

  private static Envelope envelope(Fields frame) {
    if (frame.twoOctets() == LEGACY_MARKER) {
      Envelope legacy = new Envelope(0, frame.skip(1).twoOctets(), ANY_OR_DATA_PACKET);
      frame.skip(3);
      return legacy;
    }
    int version = frame.skip(1).octet();
    Require.between("its nRF Sniffer header version", version, 1, 3);
    return new Envelope(version, frame.twoOctets(), frame.octet());
  }

  private boolean follows(Envelope envelope) {
    return envelope.packetCounter == (lastPacketCounter + 1 & 0xFFFF);
  }

  private long radioTime(Envelope envelope, int timeField, long hostMicros, Pdu pdu) {
    lastStartMicros += step(envelope, timeField, hostMicros - lastHostMicros, pdu);
    lastPacketCounter = envelope.packetCounter;
    lastTimeField = timeField;
    lastHostMicros = hostMicros;
    last = pdu;
    return lastStartMicros;
  }

  /**
   * Version 3 has the radio's timestamp. Earlier ones have the gap from the last packet's end,
   * which holds as long as no frame is missing between the two. Otherwise the host's step is taken.
   */
  private long step(Envelope envelope, int timeField, long hostStep, Pdu pdu) {
    if (last == null) {
      return hostStep;
    }
    boolean isTimestamp = envelope.version == 3;
    long micros = Integer.toUnsignedLong(isTimestamp ? timeField - lastTimeField : timeField);
    long radioStep = isTimestamp ? micros : last.durationMicros() + micros;
    boolean isPossible =
        isTimestamp ? micros >= MIN_STEP_MICROS : micros >= MIN_GAP_MICROS && follows(envelope);
    boolean isWithinConnection =
        !pdu.isAdvertising()
            && pdu.accessAddress() == last.accessAddress()
            && radioStep <= ConnectionTiming.MAX_INTERVAL_MICROS;
    return isPossible
            && (isWithinConnection || Math.abs(radioStep - hostStep) < MAX_HOST_DELAY_MICROS)
        ? radioStep
        : hostStep;
  }
}
