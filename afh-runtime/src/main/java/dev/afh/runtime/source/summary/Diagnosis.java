package dev.afh.runtime.source.summary;

import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.traces.DropSummary;
import dev.afh.traces.TraceSummary;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The sentences on a recording's counts with which its page opens. */
record Diagnosis(TraceSummary summary, boolean missesLosses) {
  /** A channel is named if it lost more than this. */
  private static final double HIGH_LOSS = 0.1;

  String headline() {
    OptionalDouble pdr = summary.total().pdr(TraceSummary.MIN_PACKETS);
    if (pdr.isEmpty()) {
      return "This recording is too short to judge its link";
    }
    int drops = summary.drops().size();
    String loss =
        pdr.getAsDouble() == 1
            ? "This recording shows no lost packet"
            : Text.format(
                "This link lost %s%.2f%% of its packets",
                missesLosses ? "at least " : "", 100 * (1 - pdr.getAsDouble()));
    return drops == 0
        ? loss
        : loss
            + (pdr.getAsDouble() == 1 ? ", yet the link dropped " : ", and dropped ")
            + (drops == 1 ? "once" : Text.count(drops, "time"));
  }

  /** Empty text if no channel has enough packets. */
  String ofChannels() {
    int[] judged =
        IntStream.range(0, ChannelMap.CHANNEL_COUNT)
            .filter(channel -> pdr(channel).isPresent())
            .toArray();
    if (judged.length == 0) {
      return "";
    }
    ChannelMap lossy =
        ChannelMap.of(
            IntStream.of(judged)
                .filter(channel -> pdr(channel).orElseThrow() < 1 - HIGH_LOSS)
                .toArray());
    return Text.format(
        "Of the %s%s, %s lost over %.0f%% of the packets%s.",
        Text.count(judged.length, "channel"),
        judged.length == ChannelMap.CHANNEL_COUNT ? "" : " with enough packets to judge",
        lossy.size() == 0 ? "none" : lossy.size(),
        100 * HIGH_LOSS,
        lossy.size() == 0
            ? ""
            : (lossy.size() == 1 ? ": channel " : ": channels ")
                + lossy.toRanges().replace(",", ", "));
  }

  /** Empty text if the link never dropped. */
  String ofDrops() {
    List<DropSummary> drops = summary.drops();
    return drops.isEmpty()
        ? ""
        : (drops.size() == 1 ? "The drop was " : "The first drop was ")
            + TraceReport.text(drops.get(0))
            + ".";
  }

  private OptionalDouble pdr(int channel) {
    return summary.channels().get(channel).pdr(TraceSummary.MIN_CHANNEL_PACKETS);
  }
}
