package dev.afh.traces.sniffer;

import dev.afh.traces.Fact;
import java.util.List;
import java.util.Optional;

/** Derives the link's loss from a connection's events, and passes them on with their samples. */
interface LossSampler {
  void add(SniffedEvent event);

  /**
   * Passes on what is left.
   *
   * @param following an event that is not to be counted, but may tell the fate of the last try
   */
  Conclusions finish(Optional<SniffedEvent> following);

  /** What there is to say about the samples. */
  record Conclusions(List<Fact> facts, List<String> caveats, boolean missesLosses) {}
}
