package dev.afh.runtime.simulation.model;

import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.packet.PacketLink;

/** Opens simulated links. */
public final class Links {
  private Links() {}

  /** The link of one run, on the model that its settings choose. */
  public static LinkModel open(LinkSettings settings, Air air, long seed) {
    return settings.packets().isPresent()
        ? new PacketLink(settings, air, seed)
        : new OnePacketLink(settings, air, seed);
  }
}
