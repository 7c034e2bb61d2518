package dev.afh.runtime.compare;

import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;

/** Follows a run. */
@FunctionalInterface
public interface RunObserver {
  default void onStart(MapPort port) {}

  /** After the central has handled it. A drop of a link that is down already is left out. */
  void onEvent(LinkEvent event);
}
