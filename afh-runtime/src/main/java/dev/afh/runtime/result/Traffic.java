package dev.afh.runtime.result;

import dev.afh.api.Durations;
import dev.afh.runtime.settings.PacketSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Tells by what kind of data some results are judged. A sweep may have several kinds. Peripherals
 * that share a radio are judged by none, as each may carry another.
 */
public final class Traffic {
  private Traffic() {}

  /** Whether any was offered data. */
  public static boolean isIn(List<Results.Result> results) {
    return results.stream().anyMatch(Traffic::hasData);
  }

  /** Whether any kept its queue full, so that goodput is what counts. */
  public static boolean isSaturated(List<Results.Result> results) {
    return results.stream().anyMatch(result -> hasData(result) && hasFullQueue(result));
  }

  private static boolean hasData(Results.Result result) {
    if (result.hasPeripherals()) {
      return false;
    }
    return result.policy().link().get("payload_bytes") instanceof Number swept
        ? swept.intValue() > 0
        : packets(result).filter(PacketSettings::hasData).isPresent();
  }

  private static boolean hasFullQueue(Results.Result result) {
    return result.policy().link().get("send_every") instanceof String swept
        ? Durations.parse(swept).isZero()
        : packets(result).flatMap(PacketSettings::sendEvery).filter(Duration::isZero).isPresent();
  }

  private static Optional<PacketSettings> packets(Results.Result result) {
    return result.source().link().packets();
  }
}
