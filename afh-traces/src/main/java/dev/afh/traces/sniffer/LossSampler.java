package dev.afh.traces.sniffer;

import dev.afh.io.Warnings;
import dev.afh.traces.Fact;
import java.util.Optional;
import java.util.function.Consumer;

/** Derives the link's loss from a connection's events, and passes them on with their samples. */
interface LossSampler {
  void add(SniffedEvent event);

  /**
   * Passes on what is left, and what there is to say about the samples.
   *
   * @param following an event that is not to be counted, but may tell the fate of the last try
   * @return whether the samples are known to show less loss than the link had
   */
  boolean finish(Optional<SniffedEvent> following, Consumer<Fact> facts, Warnings caveats);
}
