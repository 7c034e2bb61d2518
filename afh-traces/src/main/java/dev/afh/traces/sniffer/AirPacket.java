package dev.afh.traces.sniffer;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * A link-layer packet, with what its sniffer says about it.
 *
 * @param channel the channel index, 0 to 39
 * @param isFromRadioChannel whether the index was worked out from an RF channel, a field that some
 *     writers fill with the index itself
 * @param eventCounter where the sniffer counts events
 * @param isFromCentral where the sniffer tells the direction
 * @param isIntact where the sniffer checked the CRC
 * @param isEncrypted whether the sniffer says that it could not decrypt the payload
 */
public record AirPacket(
    long timeMicros,
    int channel,
    boolean isFromRadioChannel,
    OptionalInt eventCounter,
    Optional<Boolean> isFromCentral,
    Optional<Boolean> isIntact,
    boolean isEncrypted,
    Pdu pdu) {

  /** From a sniffer that gives neither the event nor the direction. */
  static AirPacket bare(long timeMicros, int channel, Optional<Boolean> isIntact, Pdu pdu) {
    return new AirPacket(
        timeMicros, channel, false, OptionalInt.empty(), Optional.empty(), isIntact, false, pdu);
  }

  boolean isCorrupt() {
    return !isIntact.orElse(true);
  }

  /** For a packet whose direction has been settled. */
  boolean isCentrals() {
    return isFromCentral.orElseThrow();
  }

  /** By its direction, or else by the numbers that a central has while no side holds data back. */
  boolean seemsCentrals() {
    return isFromCentral.orElse(pdu.hasEqualNumbers());
  }

  /** From the end of an earlier packet to the start of this one. */
  long microsAfter(AirPacket earlier) {
    return timeMicros - earlier.timeMicros - earlier.pdu.durationMicros();
  }

  /** Whether it is the same packet, seen again while the first was still on the air. */
  boolean isCopyOf(AirPacket other) {
    return Math.abs(timeMicros - other.timeMicros) < pdu.durationMicros()
        && channel == other.channel
        && eventCounter.equals(other.eventCounter)
        && isFromCentral.equals(other.isFromCentral)
        && isIntact.equals(other.isIntact)
        && pdu.hasSameBytes(other.pdu);
  }

  AirPacket corrected(
      int newChannel,
      OptionalInt newCounter,
      Optional<Boolean> newIsFromCentral,
      Optional<Boolean> newIsIntact) {
    return new AirPacket(
        timeMicros, newChannel, false, newCounter, newIsFromCentral, newIsIntact, isEncrypted, pdu);
  }

  /** For a packet that has been corrected. */
  AirPacket withDirection(boolean newIsFromCentral) {
    return corrected(channel, eventCounter, Optional.of(newIsFromCentral), isIntact);
  }
}
