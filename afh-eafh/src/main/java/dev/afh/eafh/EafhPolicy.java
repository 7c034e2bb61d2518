package dev.afh.eafh;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import java.util.Map;

/**
 * eAFH, from Valentin Poirot and Olaf Landsiedel, "eAFH: Informed Exploration for Adaptive
 * Frequency Hopping in Bluetooth Low Energy" (preprint, and DCOSS 2022).
 *
 * <p>Departures: it starts from, and stays within, the allowed channels, and keeps the link's floor
 * where that is higher than its own.
 */
public final class EafhPolicy implements AfhPolicy<EafhSettings> {
  /** For {@link java.util.ServiceLoader}. */
  public EafhPolicy() {}

  @Override
  public String id() {
    return "eafh";
  }

  @Override
  public String description() {
    return "eAFH (Poirot and Landsiedel): drops lossy channels, and explores them as uncertainty grows";
  }

  @Override
  public EafhSettings defaults() {
    return EafhSettings.PAPER;
  }

  @Override
  public Map<String, EafhSettings> presets() {
    return Map.of(
        "paper",
        EafhSettings.PAPER,
        "dcoss",
        EafhSettings.DCOSS,
        "firmware",
        EafhSettings.FIRMWARE);
  }

  @Override
  public ChannelSelector start(EafhSettings settings, LinkContext link) {
    return new EafhSelector(settings, link);
  }
}
