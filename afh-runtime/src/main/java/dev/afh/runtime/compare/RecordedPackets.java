package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.runtime.settings.LossScaling;
import dev.afh.runtime.settings.Phy;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Trace;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a recording tells of the packets that its link sent. The link to be simulated has no say.
 *
 * @param phy empty where the recording does not show it
 * @param payloadBytes empty where the recording does not show it
 * @param triesInFullEvent the tries in its fullest events; 0 if most delivered only one packet
 */
record RecordedPackets(
    Optional<Phy> phy, Optional<Integer> payloadBytes, long intervalMicros, int triesInFullEvent) {
  /** The longest payload without Data Length Extension, which every controller can send. */
  private static final int DEFAULT_DATA_BYTES = 27;

  /** Above this quantile, events may hold a short control packet too, or a damaged count. */
  private static final double FULL_EVENT_QUANTILE = 0.95;

  /** Events that take less of the interval were cut short by something else than its end. */
  private static final double MIN_FILLED_SHARE = 0.8;

  static RecordedPackets of(Trace trace) {
    Outcomes outcomes = trace.recording().outcomes();
    int[] tries =
        IntStream.range(0, outcomes.size())
            .filter(row -> outcomes.acknowledged(row) > 1)
            .map(outcomes::transmitted)
            .sorted()
            .toArray();
    long delivering =
        IntStream.range(0, outcomes.size()).filter(row -> outcomes.acknowledged(row) > 0).count();
    return new RecordedPackets(
        trace.notes().phy().flatMap(Phy::named),
        trace.notes().payloadBytes().stream().boxed().findFirst(),
        Durations.micros(trace.recording().timeline().interval()),
        2L * tries.length > delivering ? tries[(int) (FULL_EVENT_QUANTILE * tries.length)] : 0);
  }

  /**
   * Completes what is known with packets of which the fullest events would fill an interval. Either
   * PHY then gives about the same time on air, which is all that the scaling of a loss depends on,
   * so packets of the greatest length are preferred, and then 1M.
   */
  Optional<LossScaling> thatFillItsEvents(LossScaling known) {
    List<LossScaling> filling =
        known.measuredPhy().map(List::of).orElse(List.of(Phy.LE_1M, Phy.LE_2M)).stream()
            .map(each -> known.or(Optional.of(each), Optional.of(longestThatFits(each))))
            .filter(
                each -> {
                  double share = filledShare(each.phy(), each.payloadBytes());
                  return share >= MIN_FILLED_SHARE && share <= 1;
                })
            .toList();
    return filling.stream()
        .filter(each -> each.payloadBytes() == Phy.MAX_PAYLOAD_BYTES)
        .findFirst()
        .or(() -> filling.stream().findFirst());
  }

  /** Empty packets come one to an event, so a link that delivered several carried data. */
  LossScaling byDefault(LossScaling known) {
    return known.or(Optional.empty(), Optional.of(triesInFullEvent > 0 ? DEFAULT_DATA_BYTES : 0));
  }

  private int longestThatFits(Phy candidate) {
    int bytes = Phy.MAX_PAYLOAD_BYTES;
    while (bytes > 1 && filledShare(candidate, bytes) > 1) {
      bytes--;
    }
    return bytes;
  }

  private double filledShare(Phy candidate, int bytes) {
    return (double) triesInFullEvent * candidate.exchangeMicros(bytes, 0) / intervalMicros;
  }
}
