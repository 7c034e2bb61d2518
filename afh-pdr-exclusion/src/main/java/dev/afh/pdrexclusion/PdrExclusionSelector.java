package dev.afh.pdrexclusion;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.api.PdrWindow;
import java.util.Arrays;
import java.util.Map;

/** Excludes a channel whose PDR falls below the threshold; below the floor, includes all again. */
final class PdrExclusionSelector implements ChannelSelector {
  private final PdrExclusionSettings settings;
  private final ChannelMap allowed;
  private final int floor;
  private final PdrWindow[] windows = new PdrWindow[ChannelMap.CHANNEL_COUNT];
  private ChannelMap map;
  private long resets;

  PdrExclusionSelector(PdrExclusionSettings settings, LinkContext link) {
    this.settings = settings;
    allowed = link.allowedChannels();
    floor = link.floor(settings.minChannels());
    map = allowed;
    Arrays.setAll(windows, channel -> new PdrWindow(settings.window()));
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    PdrWindow window = windows[event.channel()];
    window.add(event);
    if (window.pdr() < settings.threshold()) {
      map = map.without(event.channel());
      if (map.size() < floor) {
        reset();
      }
    }
    return map;
  }

  @Override
  public Map<String, Long> counters() {
    return Map.of("resets", resets);
  }

  private void reset() {
    ChannelMap cleared =
        switch (settings.reset()) {
          case RETURNING -> allowed.minus(map);
          case ALL -> allowed;
        };
    for (int channel : cleared.channels()) {
      windows[channel].reset();
    }
    map = allowed;
    resets++;
  }
}
