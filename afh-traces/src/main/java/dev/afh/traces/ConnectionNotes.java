package dev.afh.traces;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a format knows about a connection beyond its events.
 *
 * @param caveats the warnings that are due if it is the connection that is taken
 * @param missesLosses whether the source is known to show less loss than the link had
 * @param payloadBytes the usual length of the link-layer payload, where the source shows it
 * @param phy {@code 1M}, {@code 2M}, {@code coded-s2} or {@code coded-s8}, where the source shows
 *     it
 */
public record ConnectionNotes(
    List<Fact> facts,
    List<String> caveats,
    boolean missesLosses,
    OptionalInt payloadBytes,
    Optional<String> phy) {
  public static final ConnectionNotes NONE =
      new ConnectionNotes(List.of(), List.of(), false, OptionalInt.empty(), Optional.empty());

  ConnectionNotes withFacts(List<Fact> newFacts) {
    return new ConnectionNotes(List.copyOf(newFacts), caveats, missesLosses, payloadBytes, phy);
  }
}
