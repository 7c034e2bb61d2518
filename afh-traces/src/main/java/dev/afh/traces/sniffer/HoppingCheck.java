package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.ChannelSelection;
import dev.afh.traces.Fact;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Follows a sniffed connection's channel map, and checks each event's channel against both
 * algorithms.
 */
final class HoppingCheck {
  private static final double CONVINCING_SHARE = 0.9;
  private static final int MAX_LISTED_INSTANTS = 1000;

  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Long> instants = new ArrayList<>();
  private final HoppingSearch search;
  private boolean mayHaveHiddenUpdate;
  private Optional<ChannelMap> map;
  private @Nullable Update update;
  private long checked;
  private long lostAt = -1;

  private record Update(ChannelMap map, long instant) {}

  private static final class Candidate {
    private final ChannelSelection selection;
    private long matches;

    Candidate(ChannelSelection selection) {
      this.selection = selection;
    }

    int channel(long counter, ChannelMap map) {
      return selection.channel(counter, map, map.channels());
    }

    void score(long counter, ChannelMap map, int channel) {
      matches += channel(counter, map) == channel ? 1 : 0;
    }
  }

  HoppingCheck(Optional<ConnectRequest> request, int accessAddress) {
    map = request.map(ConnectRequest::map);
    request.ifPresent(
        known -> known.algorithms().forEach(algorithm -> candidates.add(new Candidate(algorithm))));
    search = new HoppingSearch(accessAddress);
  }

  void update(ChannelMap newMap, long instant) {
    // A request that is sent again is the same update.
    if ((update == null || !update.map.equals(newMap)) && !instants.contains(instant)) {
      update = new Update(newMap, instant);
    }
  }

  /** An update may have gone by under encryption. */
  void loseMap(long counter) {
    lostAt = lostAt < 0 && map.isPresent() ? counter : lostAt;
    map = Optional.empty();
    mayHaveHiddenUpdate = true;
  }

  /** Whether the hopping, having held so far, puts the event with this counter on this channel. */
  boolean expects(long counter, int channel) {
    return channelAt(counter).orElse(-1) == channel;
  }

  /** The channel of an event that has not been checked yet, if the hopping has held so far. */
  OptionalInt channelAt(long counter) {
    Optional<ChannelMap> known = mapAt(counter);
    if (known.isPresent() && best().isPresent() && !isRefuted()) {
      return OptionalInt.of(best().get().channel(counter, known.get()));
    }
    // A sniffer that has missed an update sees only the events that the old map still predicts.
    return mayHaveHiddenUpdate ? OptionalInt.empty() : search.channelAt(counter);
  }

  /** Scores an event, and returns its map if that is known. */
  Optional<ChannelMap> check(long counter, int channel) {
    map = mapAt(counter);
    if (update != null && counter >= update.instant) {
      if (instants.size() < MAX_LISTED_INSTANTS) {
        instants.add(update.instant);
      }
      update = null;
    }
    if (map.isPresent() && !candidates.isEmpty()) {
      checked++;
      candidates.forEach(candidate -> candidate.score(counter, map.get(), channel));
    } else if (candidates.isEmpty()) {
      search.add(counter, channel);
    }
    return map.filter(known -> known.contains(channel) && !isRefuted());
  }

  List<Fact> facts() {
    String listed = instants.isEmpty() ? "none seen" : Text.firstOf(instants, 12);
    return List.of(new Fact("map_update_instants", instants, listed), hoppingFact());
  }

  private Fact hoppingFact() {
    if (best().isEmpty()) {
      return new Fact(
          "hopping", Optional.empty(), "not checked: the capture lacks the connection request");
    }
    Candidate best = best().get();
    Map<String, Object> hopping = new LinkedHashMap<>();
    String algorithm = "CSA #2";
    hopping.put("algorithm", 2);
    if (best.selection instanceof ChannelSelection.Algorithm1 first) {
      hopping.put("algorithm", 1);
      hopping.put("hop_increment", first.hopIncrement());
      algorithm = "CSA #1 with hop " + first.hopIncrement();
    }
    hopping.put("events_checked", checked);
    hopping.put("events_predicted", best.matches);
    String text = Text.format("%s predicts %,d of %,d events", algorithm, best.matches, checked);
    return new Fact("hopping", hopping, text);
  }

  void report(Warnings caveats) {
    if (isRefuted()) {
      caveats.warn(
          "its hopping does not follow from its connection request, so its maps are taken as unknown; the loss on each channel still holds");
    }
    if (lostAt >= 0) {
      caveats.warn(
          "encryption may hide a map update at event "
              + lostAt
              + ", so the map is unknown from there; give the sniffer the key");
    }
  }

  Optional<ChannelMap> mapAt(long counter) {
    return update != null && counter >= update.instant ? Optional.of(update.map) : map;
  }

  private Optional<Candidate> best() {
    return candidates.stream().max(Comparator.comparingLong(candidate -> candidate.matches));
  }

  /** A stray mismatch or two early on refutes nothing. */
  private boolean isRefuted() {
    return best().filter(best -> best.matches + 2 < CONVINCING_SHARE * checked).isPresent();
  }
}
