package dev.afh.runtime.settings;

import dev.afh.api.Durations;
import dev.afh.io.settings.Within;
import java.time.Duration;
import java.util.Optional;

/**
 * What the packet model assumes of a source that gives only a loss: the packets that it was the
 * loss of, and the length of the bursts that caused it.
 *
 * @param measuredPhy empty where nobody has said
 * @param measuredPayloadBytes empty where nobody has said
 */
public record LossScaling(
    Optional<Phy> measuredPhy,
    @Within(min = "0", max = "" + Phy.MAX_PAYLOAD_BYTES) Optional<Integer> measuredPayloadBytes,
    @Within(min = "1us", max = "10s") Duration assumedBurst) {

  /** The burst is about a full Wi-Fi frame at 54 Mb/s. */
  public static final LossScaling DEFAULTS =
      new LossScaling(Optional.empty(), Optional.empty(), Durations.ofMicros(200));

  public Phy phy() {
    return measuredPhy.orElse(Phy.LE_1M);
  }

  public int payloadBytes() {
    return measuredPayloadBytes.orElse(0);
  }

  /** Whether both the PHY and the length are stated. */
  public boolean isComplete() {
    return measuredPhy.isPresent() && measuredPayloadBytes.isPresent();
  }

  /** This, with what it leaves open taken from elsewhere. */
  public LossScaling or(Optional<Phy> otherPhy, Optional<Integer> otherPayloadBytes) {
    return new LossScaling(
        measuredPhy.or(() -> otherPhy),
        measuredPayloadBytes.or(() -> otherPayloadBytes),
        assumedBurst);
  }
}
