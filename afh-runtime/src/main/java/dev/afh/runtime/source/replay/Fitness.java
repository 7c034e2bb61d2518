package dev.afh.runtime.source.replay;

import static java.util.stream.Collectors.joining;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.ReplayFit.Rating;
import dev.afh.runtime.source.replay.fit.TryCounts;
import dev.afh.traces.Timeline;
import dev.afh.traces.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * How far a replay of a recording can be trusted.
 *
 * @param caveat what the recording lacks, and how to make a better one; empty text if it is good
 * @param onlyMissesLosses whether that is its one flaw, of which its reader warns more exactly
 */
public record Fitness(Rating rating, String caveat, boolean onlyMissesLosses) {
  /** With under 20 first tries a channel, little but a dead band shows. */
  public static final int MIN_SAMPLES = 20 * ChannelMap.CHANNEL_COUNT;

  /** About the width of a Wi-Fi channel. */
  private static final int MANY_UNSAMPLED = 8;

  private static final double MOSTLY_GUESSED = 0.6;

  /** Where a source misses losses and shows fewer than this, it may have missed nearly all. */
  private static final double LITTLE_LOSS = 0.01;

  /** On a slow link, 5 s is too little for every channel to have had its turn. */
  private static final int REACH_EVENTS = 250;

  private record Flaw(boolean isSevere, String text, String remedy) {}

  public static Fitness of(Trace trace, Replay replay) {
    return of(trace, replay, trace.recording().timeline().length());
  }

  /** Of a replay that ends after this length, so that a hole before then weighs more. */
  public static Fitness of(Trace trace, Replay replay, Duration length) {
    Timeline timeline = trace.recording().timeline();
    TryCounts counts = replay.fit().counts();
    ChannelMap unsampled = replay.fit().unsampled();
    List<Flaw> flaws = new ArrayList<>();
    if (counts.tries() < MIN_SAMPLES) {
      flaws.add(fewSamples(counts.tries(), timeline.interval()));
    }
    if (trace.notes().missesLosses()) {
      flaws.add(missedLosses(counts));
    }
    // In a very short recording, gaps say no more than its length does.
    if (counts.tries() >= MIN_SAMPLES / 4) {
      double guessed = replay.guessedShare(length, timeline.interval().multipliedBy(REACH_EVENTS));
      if (unsampled.size() > 0) {
        flaws.add(unsampled(unsampled));
      } else if (guessed > Metric.LARGE_GUESSED_SHARE) {
        flaws.add(guesses(guessed, length, length.compareTo(timeline.length()) < 0));
      }
    }
    if (flaws.isEmpty()) {
      return new Fitness(Rating.GOOD, "", false);
    }
    return new Fitness(
        flaws.stream().anyMatch(Flaw::isSevere) ? Rating.POOR : Rating.FAIR,
        flaws.stream().map(flaw -> flaw.text + " ").collect(joining())
            + "For a better recording, "
            + flaws.stream().map(Flaw::remedy).collect(joining(", and "))
            + ".",
        flaws.size() == 1 && trace.notes().missesLosses());
  }

  private static Flaw fewSamples(int tries, Duration interval) {
    // Ten times the least, in whole minutes.
    long minutes = interval.multipliedBy(10L * MIN_SAMPLES).toMinutes() + 1;
    return new Flaw(
        true,
        "The recording has only " + Text.count(tries, "sample") + " for 37 channels.",
        "record for " + Text.count(minutes, "minute") + " or more");
  }

  private static Flaw missedLosses(TryCounts counts) {
    return new Flaw(
        counts.losses() < LITTLE_LOSS * counts.tries(),
        "The source misses some of the link's losses, so every PDR is too high.",
        "log the central's own acknowledgements, as 'afh run --record' does");
  }

  private static Flaw unsampled(ChannelMap channels) {
    return new Flaw(
        channels.size() >= MANY_UNSAMPLED,
        Text.format(
            "The loss on %s (%s) is unknown, as the recording has no sample there.",
            Text.count(channels.size(), "channel"), channels.toRanges()),
        "keep all 37 channels on");
  }

  private static Flaw guesses(double share, Duration length, boolean isPart) {
    return new Flaw(
        share > MOSTLY_GUESSED,
        Text.format(
            "For %.0f%% of all channels' time%s the loss is a guess, as the recording has holes or the link left channels out.",
            100 * share, isPart ? " in the first " + Durations.format(length) : ""),
        "keep all 37 channels on, with no holes"
            + (isPart ? ", or replay more of this one with --duration" : ""));
  }
}
