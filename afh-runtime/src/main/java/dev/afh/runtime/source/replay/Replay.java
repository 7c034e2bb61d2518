package dev.afh.runtime.source.replay;

import com.google.common.base.Suppliers;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.Iterators;
import com.google.common.collect.RangeSet;
import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.replay.fit.LossFit;
import dev.afh.runtime.source.replay.fit.Stretch;
import dev.afh.runtime.source.replay.fit.TryCounts;
import dev.afh.traces.Recording;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A recording as an environment. It shows one channel in each event, and another policy would have
 * hopped elsewhere, so each channel's loss is fitted over time. Each seed runs in its own draw from
 * that fit, which puts the recording's chance into the results.
 */
public final class Replay implements Environment {
  /** The name of the estimator in results. It changes whenever their figures would. */
  public static final String METHOD = "hidden-markov-1";

  /** Draws are kept for the next policy, up to about 30 MB. */
  private static final long KEPT_STRETCHES = 100_000;

  /** A channel that a link merely missed is told by its samples this near. */
  private static final int NEIGHBOURS = 2;

  private final Recording recording;
  private final ChannelMap ofCentral;
  private final LossFit fit;
  private final Coverage coverage;
  private final Supplier<RecordedReceptions> receptions;
  private final LoadingCache<Draw, List<Stretch>> draws;

  private record Draw(long seed, int window) {}

  public Replay(Recording recording) {
    this(recording, ChannelMap.NONE);
  }

  /** Of one among several links on one map, which between them have sampled these channels. */
  public Replay(Recording recording, ChannelMap ofCentral) {
    this.ofCentral = ofCentral;
    this.recording = recording;
    fit = LossFit.of(recording.outcomes());
    coverage = new Coverage(recording, Coverage.REACH);
    receptions = Suppliers.memoize(() -> new RecordedReceptions(recording.outcomes()));
    draws =
        CacheBuilder.newBuilder()
            .maximumWeight(KEPT_STRETCHES)
            .weigher((Draw draw, List<Stretch> stretches) -> stretches.size())
            .build(CacheLoader.from(this::draw));
  }

  /** The channels on which any of these has a sample. */
  public static ChannelMap sampled(List<Recording> recordings) {
    return ChannelMap.of(
        recordings.stream()
            .map(Recording::outcomes)
            .flatMapToInt(
                outcomes ->
                    IntStream.range(0, outcomes.size())
                        .filter(outcomes::hasFirstTry)
                        .map(outcomes::channel))
            .distinct()
            .toArray());
  }

  @Override
  public Air open(long seed) {
    Iterator<Stretch> stretches =
        Iterators.concat(
            IntStream.range(0, fit.windows().size())
                .mapToObj(window -> draws.getUnchecked(new Draw(seed, window)).iterator())
                .iterator());
    return new ReplayAir(
        recording,
        coverage,
        receptions.get(),
        stretches,
        unknownLosses(random(seed).split(-1)),
        random(seed).split(-2));
  }

  @Override
  public Set<Measurement> measurements() {
    return recording.outcomes().measurements();
  }

  @Override
  public List<RangeSet<Long>> gaps() {
    return Gaps.of(recording);
  }

  public LossFit fit() {
    return fit;
  }

  /** The share of all channels' time that has no sample nearby. */
  public double guessedShare() {
    return coverage.guessedShare(recording.timeline().length());
  }

  /**
   * The same share in so much of the recording's start, where a sample covers at least this reach.
   */
  double guessedShare(Duration length, Duration reach) {
    boolean isWider = reach.compareTo(Coverage.REACH) > 0;
    return (isWider ? new Coverage(recording, reach) : coverage).guessedShare(length);
  }

  private List<Stretch> draw(Draw draw) {
    return fit.windows().get(draw.window).draw(random(draw.seed).split(draw.window));
  }

  /**
   * A link leaves channels out for a reason, so those that it never used lose anything from the
   * measured mean up to all. Neighbours are drawn together, as one interferer may cover them.
   */
  private double[] unknownLosses(RandomStream random) {
    TryCounts counts = fit.counts();
    double channelMean =
        Arrays.stream(ChannelMap.ALL.minus(fit.unsampled()).channels())
            .mapToDouble(channel -> (double) counts.losses(channel) / counts.tries(channel))
            .average()
            .orElse(0);
    double mean = Math.max(channelMean, (double) counts.losses() / Math.max(1, counts.tries()));
    double[] losses = new double[ChannelMap.CHANNEL_COUNT];
    ChannelMap unknown =
        ChannelMap.of(
            Arrays.stream(fit.unsampled().channels())
                .filter(channel -> !wasMissed(channel))
                .toArray());
    for (int channel : unknown.channels()) {
      boolean continuesRun = channel > 0 && unknown.contains(channel - 1);
      losses[channel] =
          continuesRun ? losses[channel - 1] : mean + (1 - mean) * random.uniform(channel);
    }
    return losses;
  }

  /**
   * A shared map may have a channel too briefly for a slow link to meet it. That is no sign of
   * loss, so the fit holds there.
   */
  private boolean wasMissed(int channel) {
    return ofCentral.contains(channel)
        && IntStream.rangeClosed(
                Math.max(0, channel - NEIGHBOURS),
                Math.min(ChannelMap.CHANNEL_COUNT - 1, channel + NEIGHBOURS))
            .anyMatch(near -> fit.counts().tries(near) > 0);
  }

  private static RandomStream random(long seed) {
    return RandomStream.of(seed, RandomStream.Purpose.INTERFERENCE);
  }
}
