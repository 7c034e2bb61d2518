package dev.afh.runtime.plugin;

import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.runtime.metrics.TrueLoss;
import java.util.Optional;

/** Starts the selector of one connection, from a policy's settings. */
@FunctionalInterface
public interface SelectorFactory<C> {
  /** {@code truth} is empty on a live link. It is never passed on to a plugin. */
  ChannelSelector start(C settings, LinkContext link, Optional<TrueLoss> truth);
}
