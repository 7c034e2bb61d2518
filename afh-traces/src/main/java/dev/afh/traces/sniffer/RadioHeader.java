package dev.afh.traces.sniffer;

import dev.afh.api.Require;
import dev.afh.firmware.hci.Fields;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Reads LE link-layer frames with an RF header (link type 256), as Sniffle and Ubertooth write
 * them.
 */
public final class RadioHeader {
  private static final int CRC_CHECKED = 0x0400;
  private static final int CRC_VALID = 0x0800;
  private static final int DECRYPTED = 0x0008;
  private static final int UNSPECIFIED = 0;
  private static final int DATA_FROM_CENTRAL = 2;
  private static final int DATA_FROM_PERIPHERAL = 3;

  private RadioHeader() {}

  /** The packet in a frame; empty for periodic advertising and isochronous streams. */
  public static Optional<AirPacket> read(Fields frame, long timeMicros) {
    int radioChannel = frame.octet();
    Require.between("its RF channel", radioChannel, 0, RadioChannels.LAST);
    int flags = frame.skip(7).twoOctets();
    int kind = flags >> 7 & 0b111;
    boolean hasDirection = kind == DATA_FROM_CENTRAL || kind == DATA_FROM_PERIPHERAL;
    Pdu pdu = new Pdu(frame, flags >> 14);
    if (kind != UNSPECIFIED && !hasDirection && !pdu.isAdvertising()) {
      return Optional.empty();
    }
    // Only an intact packet can have been decrypted, and its CRC no longer fits it then.
    Optional<Boolean> isIntact =
        (flags & CRC_CHECKED) != 0
            ? Optional.of((flags & CRC_VALID) != 0)
            : (flags & DECRYPTED) != 0 ? Optional.of(true) : Optional.empty();
    return Optional.of(
        new AirPacket(
            timeMicros,
            RadioChannels.toIndex(radioChannel),
            true,
            OptionalInt.empty(),
            hasDirection ? Optional.of(kind == DATA_FROM_CENTRAL) : Optional.empty(),
            isIntact,
            false,
            pdu));
  }
}
