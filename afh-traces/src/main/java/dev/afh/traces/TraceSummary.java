package dev.afh.traces;

import dev.afh.api.ChannelMap;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What a recording holds.
 *
 * @param firstTries the first packet of each event that shows its fate
 * @param channels one entry for each data channel. The silence before a drop is in none of them
 * @param missingEvents the events that the counter skipped: missing data, never loss
 * @param holes the stretches of missing events
 */
public record TraceSummary(
    Tally total,
    Tally firstTries,
    List<Tally> channels,
    List<DropSummary> drops,
    long missingEvents,
    long holes,
    long longestHoleEvents) {

  /** The fewest packets that a PDR is reported from. */
  public static final int MIN_PACKETS = 20;

  /**
   * The fewest packets that one channel's PDR is reported from. Its neighbours help to judge it.
   */
  public static final int MIN_CHANNEL_PACKETS = 5;

  /** Counts over some events. */
  public record Tally(long events, long transmitted, long acknowledged) {
    public OptionalDouble pdr() {
      return pdr(1);
    }

    public OptionalDouble pdr(int minPackets) {
      return transmitted < minPackets
          ? OptionalDouble.empty()
          : OptionalDouble.of((double) acknowledged / transmitted);
    }

    private Tally plus(Tally other) {
      return new Tally(
          events + other.events,
          transmitted + other.transmitted,
          acknowledged + other.acknowledged);
    }
  }

  public static TraceSummary of(Recording recording) {
    List<DropSummary> drops = DropSummary.in(recording);
    BitSet silentRows = new BitSet();
    drops.forEach(drop -> silentRows.set(drop.firstSilentRow(), drop.lastRow() + 1));

    // One slot for each channel, and a last one for the silence before drops.
    int slots = ChannelMap.CHANNEL_COUNT + 1;
    long[] events = new long[slots];
    long[] transmitted = new long[slots];
    long[] acknowledged = new long[slots];
    long firstTries = 0;
    long firstAcknowledged = 0;
    Outcomes outcomes = recording.outcomes();
    for (int row = 0; row < recording.size(); row++) {
      int slot = silentRows.get(row) ? slots - 1 : outcomes.channel(row);
      events[slot]++;
      transmitted[slot] += outcomes.transmitted(row);
      acknowledged[slot] += outcomes.acknowledged(row);
      if (outcomes.showsFirstTry(row)) {
        firstTries++;
        firstAcknowledged += outcomes.isFirstAcknowledged(row) ? 1 : 0;
      }
    }
    List<Tally> tallies =
        IntStream.range(0, slots)
            .mapToObj(slot -> new Tally(events[slot], transmitted[slot], acknowledged[slot]))
            .toList();
    LongSummaryStatistics holes = holes(recording);
    return new TraceSummary(
        sum(tallies),
        new Tally(firstTries, firstTries, firstAcknowledged),
        tallies.subList(0, ChannelMap.CHANNEL_COUNT),
        drops,
        holes.getSum(),
        holes.getCount(),
        Math.max(0, holes.getMax()));
  }

  public long channelsSeen() {
    return channels.stream().filter(channel -> channel.events > 0).count();
  }

  /** The total without the silence before drops. */
  public Tally beforeSilence() {
    return sum(channels);
  }

  /** The PDR with each sampled channel weighted alike; empty with too few packets. */
  public OptionalDouble meanChannelPdr() {
    return beforeSilence().transmitted < MIN_PACKETS
        ? OptionalDouble.empty()
        : channels.stream().flatMapToDouble(channel -> channel.pdr().stream()).average();
  }

  private static LongSummaryStatistics holes(Recording recording) {
    Timeline timeline = recording.timeline();
    LongSummaryStatistics holes = new LongSummaryStatistics();
    for (int row = 1; row < recording.size(); row++) {
      long missing = timeline.counter(row) - timeline.counter(row - 1) - 1;
      if (missing > 0) {
        holes.accept(missing);
      }
    }
    return holes;
  }

  private static Tally sum(List<Tally> tallies) {
    return tallies.stream().reduce(new Tally(0, 0, 0), Tally::plus);
  }
}
