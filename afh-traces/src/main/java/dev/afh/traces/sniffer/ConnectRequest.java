package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Fields;
import dev.afh.link.ChannelSelection;
import dev.afh.link.ConnectionTiming;
import java.util.List;
import java.util.Optional;

/**
 * CONNECT_IND, or AUX_CONNECT_REQ.
 *
 * @param windowMicros when the window for the first event opens
 * @param offersAlgorithm2 whether the initiator supports it; the advertiser has to as well
 */
record ConnectRequest(
    int accessAddress,
    int crcInit,
    long windowMicros,
    AnnouncedParameters parameters,
    ChannelMap map,
    int hopIncrement,
    boolean offersAlgorithm2) {
  private static final int PDU_TYPE = 0x05;
  private static final int LENGTH = 34;
  private static final long UNIT = ConnectionTiming.INTERVAL_UNIT_MICROS;

  /** The request in an advertising packet, if it is one and its fields are valid. */
  static Optional<ConnectRequest> in(AirPacket packet) {
    Pdu pdu = packet.pdu();
    if ((pdu.header() & 0x0F) != PDU_TYPE || pdu.payloadLength() != LENGTH || packet.isCorrupt()) {
      return Optional.empty();
    }
    Fields fields = pdu.payload().skip(12);
    int accessAddress = fields.fourOctets();
    int crcInit = fields.twoOctets() | fields.octet() << 16;
    int windowOffset = fields.skip(1).twoOctets();
    Optional<AnnouncedParameters> parameters =
        AnnouncedParameters.of(fields.twoOctets() * UNIT, fields.twoOctets(), fields.twoOctets());
    Optional<ChannelMap> map = map(fields);
    int hopIncrement = fields.octet() & 0x1F;
    boolean isAuxiliary = packet.channel() < ChannelMap.CHANNEL_COUNT;
    long windowMicros =
        packet.timeMicros() + pdu.durationMicros() + ((isAuxiliary ? 2 : 1) + windowOffset) * UNIT;
    if (parameters.isEmpty() || map.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new ConnectRequest(
            accessAddress,
            crcInit,
            windowMicros,
            parameters.get(),
            map.get(),
            hopIncrement,
            isAuxiliary || (pdu.header() & 0x20) != 0));
  }

  /** The algorithms that the link may hop by, the likelier first. */
  List<ChannelSelection> algorithms() {
    ChannelSelection first = new ChannelSelection.Algorithm1(hopIncrement);
    return offersAlgorithm2
        ? List.of(ChannelSelection.Algorithm2.forAccessAddress(accessAddress), first)
        : List.of(first);
  }

  /** The event that a time falls into, roughly, and before any update. */
  int eventAt(long timeMicros) {
    // The window is a unit late if the request's own channel was misread.
    long events = (timeMicros - windowMicros + UNIT) / parameters.intervalMicros();
    return (int) Math.max(0, Math.min(events, ConnectionTiming.COUNTER_PERIOD));
  }

  /**
   * A map from the air, whose reserved bits a receiver ignores; empty if no link could hop on it.
   */
  static Optional<ChannelMap> map(Fields fields) {
    byte[] bytes = fields.octets(5);
    bytes[4] &= 0x1F;
    return Optional.of(ChannelMap.fromBytes(bytes))
        .filter(map -> map.size() >= ChannelMap.MIN_CHANNELS);
  }
}
