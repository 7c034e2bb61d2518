package dev.afh.runtime.source.replay;

import static java.util.stream.Collectors.joining;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.ReplayFit.Rating;
import dev.afh.runtime.source.replay.fit.TryCounts;
import dev.afh.traces.Recording;
import dev.afh.traces.Trace;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    // In a very short recording, gaps say no more than its length does.
    boolean isLongEnoughForGaps = replay.fit().counts().tries() >= MIN_SAMPLES / 4;
    List<Flaw> flaws =
        Stream.of(
                fewSamples(trace, replay),
                missedLosses(trace, replay),
                unsampled(replay)
                    .or(() -> guesses(trace, replay, length))
                    .filter(flaw -> isLongEnoughForGaps))
            .flatMap(Optional::stream)
            .toList();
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

  private static Optional<Flaw> fewSamples(Trace trace, Replay replay) {
    int tries = replay.fit().counts().tries();
    // Ten times the least, in whole minutes.
    long minutes =
        trace.recording().timeline().interval().multipliedBy(10L * MIN_SAMPLES).toMinutes() + 1;
    return tries >= MIN_SAMPLES
        ? Optional.empty()
        : Optional.of(
            new Flaw(
                true,
                "The recording has only " + Text.count(tries, "sample") + " for 37 channels.",
                "record for " + Text.count(minutes, "minute") + " or more"));
  }

  private static Optional<Flaw> missedLosses(Trace trace, Replay replay) {
    TryCounts counts = replay.fit().counts();
    return !trace.notes().missesLosses()
        ? Optional.empty()
        : Optional.of(
            new Flaw(
                counts.losses() < LITTLE_LOSS * counts.tries(),
                "The source misses some of the link's losses, so every PDR is too high.",
                "log the central's own acknowledgements, as 'afh run --record' does"));
  }

  private static Optional<Flaw> unsampled(Replay replay) {
    ChannelMap unsampled = replay.fit().unsampled();
    return unsampled.size() == 0
        ? Optional.empty()
        : Optional.of(
            new Flaw(
                unsampled.size() >= MANY_UNSAMPLED,
                "The loss on "
                    + Text.count(unsampled.size(), "channel")
                    + " ("
                    + unsampled.toRanges()
                    + ") is unknown, as the recording has no sample there.",
                "keep all 37 channels on"));
  }

  private static Optional<Flaw> guesses(Trace trace, Replay replay, Duration length) {
    Recording recording = trace.recording();
    Duration reach = recording.timeline().interval().multipliedBy(REACH_EVENTS);
    double share =
        reach.compareTo(Coverage.REACH) > 0
            ? new Coverage(recording, reach).guessedShare(length)
            : replay.guessedShare(length);
    boolean isPart = length.compareTo(recording.timeline().length()) < 0;
    return share <= Metric.LARGE_GUESSED_SHARE
        ? Optional.empty()
        : Optional.of(
            new Flaw(
                share > MOSTLY_GUESSED,
                Text.format(
                    "For %.0f%% of all channels' time%s the loss is a guess, as the recording has holes or the link left channels out.",
                    100 * share, isPart ? " in the first " + Durations.format(length) : ""),
                "keep all 37 channels on, with no holes"
                    + (isPart ? ", or replay more of this one with --duration" : "")));
  }
}
