package dev.afh.traces.sniffer;

import dev.afh.api.Require;
import dev.afh.firmware.hci.Fields;
import java.util.Optional;

/** Reads a packet of TI's SmartRF Packet Sniffer, from the length field of its record on. */
public final class SmartRfPacket {
  /** A length byte comes before the packet, and the RSSI and a status byte after it. */
  private static final int OTHER_BYTES = 3;

  private static final int CRC_VALID = 0x80;

  private SmartRfPacket() {}

  public static AirPacket read(Fields frame, long timeMicros) {
    int length = frame.twoOctets();
    Pdu pdu = new Pdu(new Fields(frame.skip(1).octets(length - OTHER_BYTES), 0), Pdu.PHY_1M);
    int status = frame.skip(1).octet();
    int channel = status & ~CRC_VALID;
    Require.between("its channel", channel, 0, RadioChannels.LAST);
    return AirPacket.bare(timeMicros, channel, Optional.of((status & CRC_VALID) != 0), pdu);
  }
}
