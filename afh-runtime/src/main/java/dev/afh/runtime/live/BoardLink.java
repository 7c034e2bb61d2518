package dev.afh.runtime.live;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.central.Central;
import dev.afh.runtime.loop.Link;

/** A board as the link of the loop. */
record BoardLink(Central central) implements Link {
  @Override
  public ChannelMap sentMap() {
    return central.sentMap();
  }

  @Override
  public boolean canUpdate() {
    return central.canUpdate();
  }

  @Override
  public void update(ChannelMap map) {
    central.update(map);
  }
}
