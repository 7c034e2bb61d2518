package dev.afh.runtime.source.replay.fit;

import dev.afh.api.ChannelMap;
import dev.afh.traces.Outcomes;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fit of a whole recording. It is made in windows, so its cost is in proportion to the length.
 *
 * @param counts over the whole recording
 */
public record LossFit(List<WindowFit> windows, TryCounts counts) {
  /** Over 13 minutes at 20 ms, or a thousand samples of each channel. */
  private static final int MAX_WINDOW_ROWS = 40_000;

  /** What a window borrows for a channel that it lacks counts as so many samples at most. */
  private static final int BORROWED_TRIES = 20;

  public static LossFit of(Outcomes outcomes) {
    int count = (outcomes.size() + MAX_WINDOW_ROWS - 1) / MAX_WINDOW_ROWS;
    int[] starts =
        IntStream.rangeClosed(0, count)
            .map(window -> (int) ((long) window * outcomes.size() / count))
            .toArray();
    List<FirstTries> samples =
        IntStream.range(0, count)
            .parallel()
            .mapToObj(window -> new FirstTries(outcomes, starts[window], starts[window + 1]))
            .toList();
    List<TryCounts> counts = samples.stream().map(FirstTries::count).toList();
    TryCounts total = new TryCounts();
    counts.forEach(total::add);
    List<TryCounts> borrowed = borrow(counts);
    return new LossFit(
        IntStream.range(0, count)
            .parallel()
            .mapToObj(
                window -> new WindowFit(starts[window], samples.get(window), borrowed.get(window)))
            .toList(),
        total);
  }

  /** The environment that the fit ended on, in order of time. */
  public List<Stretch> stretches() {
    return windows.stream().flatMap(window -> window.stretches().stream()).toList();
  }

  /** The channels that have no sample at all. */
  public ChannelMap unsampled() {
    return ChannelMap.of(
        IntStream.range(0, ChannelMap.CHANNEL_COUNT)
            .filter(channel -> counts.tries(channel) == 0)
            .toArray());
  }

  /**
   * For the channels that a window has no sample of: the last window that had, or else the first.
   */
  private static List<TryCounts> borrow(List<TryCounts> windows) {
    List<TryCounts> borrowed = Stream.generate(TryCounts::new).limit(windows.size()).toList();
    for (int channel : ChannelMap.ALL.channels()) {
      TryCounts lender =
          windows.stream().filter(counts -> counts.tries(channel) > 0).findFirst().orElse(null);
      for (int window = 0; lender != null && window < windows.size(); window++) {
        if (windows.get(window).tries(channel) > 0) {
          lender = windows.get(window);
        } else {
          int tries = Math.min(BORROWED_TRIES, lender.tries(channel));
          double losses = (double) tries * lender.losses(channel) / lender.tries(channel);
          borrowed.get(window).add(channel, tries, (int) Math.round(losses));
        }
      }
    }
    return borrowed;
  }
}
