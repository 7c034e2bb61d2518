package dev.afh.runtime.source.summary;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.fit.LossFit;
import dev.afh.runtime.source.replay.fit.Stretch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The map that would have done best over a whole recording, had it never changed.
 *
 * @param firstTryPdr what the fit expects on it
 */
record FixedMap(ChannelMap map, double firstTryPdr) {
  /** As the oracle's default: more channels are worth this much loss over the best one's. */
  private static final double TOLERANCE = 0.02;

  /** Of the allowed channels that have samples; empty if those are fewer than the link's floor. */
  static Optional<FixedMap> best(LossFit fit, LinkSettings link) {
    List<Stretch> stretches = fit.stretches();
    double rows = stretches.get(stretches.size() - 1).toRow();
    double[] losses = new double[ChannelMap.CHANNEL_COUNT];
    for (Stretch stretch : stretches) {
      for (int channel = 0; channel < losses.length; channel++) {
        losses[channel] +=
            stretch.losses().get(channel) * (stretch.toRow() - stretch.fromRow()) / rows;
      }
    }
    int[] known = link.allowedChannels().minus(fit.unsampled()).channels();
    if (known.length < link.minChannels()) {
      return Optional.empty();
    }
    double[] sorted =
        Arrays.stream(known).mapToDouble(channel -> losses[channel]).sorted().toArray();
    double limit = Math.max(sorted[0] + TOLERANCE, sorted[link.minChannels() - 1]);
    int[] chosen = Arrays.stream(known).filter(channel -> losses[channel] <= limit).toArray();
    double loss =
        Arrays.stream(chosen).mapToDouble(channel -> losses[channel]).average().orElseThrow();
    return Optional.of(new FixedMap(ChannelMap.of(chosen), 1 - loss));
  }
}
