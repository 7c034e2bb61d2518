package dev.afh.pdrexclusion;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import java.util.Map;

/**
 * PDR-Exclusion (Spörk et al., EWSN 2020), written from its description in the eAFH paper by Poirot
 * and Landsiedel.
 *
 * <p>Departures: it starts from, and resets to, the allowed channels rather than all 37, and keeps
 * the link's floor where that is higher than its own.
 */
public final class PdrExclusionPolicy implements AfhPolicy<PdrExclusionSettings> {
  /** For {@link java.util.ServiceLoader}. */
  public PdrExclusionPolicy() {}

  @Override
  public String id() {
    return "pdr-exclusion";
  }

  @Override
  public String description() {
    return "PDR-Exclusion (Spörk et al.): drops lossy channels, and starts over when too few are left";
  }

  @Override
  public PdrExclusionSettings defaults() {
    return PdrExclusionSettings.PAPER;
  }

  @Override
  public Map<String, PdrExclusionSettings> presets() {
    return Map.of("paper", PdrExclusionSettings.PAPER, "dcoss", PdrExclusionSettings.DCOSS);
  }

  @Override
  public ChannelSelector start(PdrExclusionSettings settings, LinkContext link) {
    return new PdrExclusionSelector(settings, link);
  }
}
