package dev.afh.runtime.compare;

import dev.afh.runtime.settings.LossScaling;
import dev.afh.runtime.settings.PacketSettings;
import java.util.Optional;

/**
 * The packets that a source's bare loss is taken to be the loss of, which the packet model needs.
 *
 * @param settings the link's own, with both the measured PHY and the measured length stated
 * @param origin how those two are known
 */
record MeasuredPackets(PacketSettings settings, String origin) {
  static final String DEFAULT = "the default";

  static MeasuredPackets byDefault(PacketSettings own) {
    return of(own, own.scaling(), DEFAULT);
  }

  /** {@code found} adds to what the link's keys say, and {@code origin} tells how it was found. */
  static MeasuredPackets of(PacketSettings own, LossScaling found, String origin) {
    LossScaling given = own.scaling();
    boolean isPartlySet =
        given.measuredPhy().isPresent() || given.measuredPayloadBytes().isPresent();
    return new MeasuredPackets(
        own.withScaling(found.or(Optional.of(found.phy()), Optional.of(found.payloadBytes()))),
        given.isComplete() ? "as set" : (isPartlySet ? "partly as set, else " : "") + origin);
  }

  /** Such as "27-byte packets on 1M". */
  String describe() {
    int bytes = settings.scaling().payloadBytes();
    return (bytes == 0 ? "empty" : bytes + "-byte")
        + " packets on "
        + settings.scaling().phy().key();
  }

  /** The packets and how they are known, as the results give them. */
  String statement() {
    return describe() + " (" + origin + ")";
  }
}
