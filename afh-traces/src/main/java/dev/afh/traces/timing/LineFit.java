package dev.afh.traces.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The straight line of time against events that most of a recording keeps to.
 *
 * <p>The steps are cut into blocks, and each is fitted. The block that most others agree with wins,
 * and those are pooled. So a hole, a restart, a damaged time or a stretch at another interval costs
 * only its own blocks.
 *
 * @param rows how many of the events have a stamp
 * @param batchedRows how many of those were stamped along with the row before
 * @param scatterMicros the width of the band around the line that a block's stamps lie in
 */
record LineFit(
    StampSteps steps,
    long micros,
    long events,
    int rows,
    int batchedRows,
    int blocks,
    double scatterMicros) {

  /** In place of a pause, where each row has a stamp of its own. */
  static final long NO_BATCHES = Long.MIN_VALUE;

  /** The odd repeated row makes up less than this. */
  static final double MIN_BATCHED_SHARE = 0.03;

  /** The fewest rows that show a scatter, and the fewest blocks that outvote a bad one. */
  static final int FEWEST = 3;

  private static final int MAX_BLOCK_ROWS = 2048;

  /**
   * Empty if the time never advances.
   *
   * @param pauseMicros the shortest step that starts a batch of stamps
   */
  static Optional<LineFit> of(StampSteps steps, int wantedBlocks, long pauseMicros) {
    int[] kept = wholeBatches(steps, pauseMicros);
    int blockRows = Math.min(MAX_BLOCK_ROWS, kept.length / wantedBlocks);
    blockRows = Math.max(blockRows, Math.min(FEWEST, kept.length / FEWEST));
    List<LineFit> blocks = new ArrayList<>();
    for (int from = 0, to = 1; to <= kept.length; to++) {
      boolean isFull = to - from >= blockRows && 2 * (kept.length - to) >= blockRows;
      if (to == kept.length || (isFull && steps.micros[kept[to - 1]] >= pauseMicros)) {
        blocks.add(block(steps, Arrays.copyOfRange(kept, from, to), pauseMicros));
        from = to;
      }
    }
    blocks.removeIf(block -> block.micros <= 0 || block.events <= 0);
    return blocks.isEmpty() ? Optional.empty() : Optional.of(poolMajority(steps, blocks));
  }

  double slopeMicros() {
    return (double) micros / events;
  }

  /** How far the slope can be off. Blocks adjoin, so only the line's two ends count. */
  double errorMicros() {
    return tolerance(steps, scatterMicros) / events;
  }

  boolean isBatched() {
    return batchedRows > MIN_BATCHED_SHARE * rows;
  }

  /** A clock may count whole milliseconds, however even its steps look. */
  private static double tolerance(StampSteps steps, double scatterMicros) {
    boolean isWhole = Arrays.stream(steps.micros).allMatch(step -> step % 1000 == 0);
    return Math.max(2 * scatterMicros, isWhole ? 1000 : 1);
  }

  /** Of equally large groups, the one around the median slope wins. */
  private static LineFit poolMajority(StampSteps steps, List<LineFit> blocks) {
    int last = blocks.size() - 1;
    double median = blocks.stream().mapToDouble(LineFit::slopeMicros).sorted().toArray()[last / 2];
    // The upper quartile, as a clock's slips need not show in every block.
    double scatter =
        blocks.stream().mapToDouble(LineFit::scatterMicros).sorted().toArray()[last * 3 / 4];
    double tolerance = tolerance(steps, scatter);
    blocks.sort(Comparator.comparingDouble(block -> Math.abs(block.slopeMicros() - median)));
    List<LineFit> pooled = List.of();
    for (LineFit centre : blocks) {
      List<LineFit> group =
          blocks.stream().filter(block -> block.drift(centre) < tolerance).toList();
      pooled = group.size() > pooled.size() ? group : pooled;
    }
    return new LineFit(
        steps,
        pooled.stream().mapToLong(LineFit::micros).sum(),
        pooled.stream().mapToLong(LineFit::events).sum(),
        pooled.stream().mapToInt(LineFit::rows).sum(),
        pooled.stream().mapToInt(LineFit::batchedRows).sum(),
        pooled.size(),
        scatter);
  }

  private double drift(LineFit other) {
    return Math.abs(slopeMicros() - other.slopeMicros()) * Math.min(events, other.events);
  }

  /** The steps from the start of one batch to that of another, so that their delays cancel out. */
  private static int[] wholeBatches(StampSteps steps, long pauseMicros) {
    int[] kept = new int[steps.micros.length];
    int size = 0;
    int whole = 0;
    boolean hasStart = pauseMicros == NO_BATCHES;
    for (int step = 0; step < steps.micros.length; step++) {
      boolean isPause = steps.micros[step] >= pauseMicros;
      if (steps.events[step] == StampSteps.BREAK) {
        size = whole;
        hasStart = pauseMicros == NO_BATCHES;
      } else if (hasStart) {
        kept[size++] = step;
        whole = isPause ? size : whole;
      } else {
        hasStart = isPause;
      }
    }
    return Arrays.copyOf(kept, whole);
  }

  private static LineFit block(StampSteps steps, int[] members, long pauseMicros) {
    long micros = 0;
    long events = 0;
    int batched = 0;
    for (int step : members) {
      micros += steps.micros[step];
      events += steps.events[step];
      batched += steps.micros[step] < pauseMicros && steps.events[step] > 0 ? 1 : 0;
    }
    double slope = (double) micros / events;
    double offset = 0;
    double earliest = 0;
    double latest = 0;
    for (int step : members) {
      offset += steps.micros[step] - steps.events[step] * slope;
      if (steps.micros[step] >= pauseMicros) {
        earliest = Math.min(earliest, offset);
        latest = Math.max(latest, offset);
      }
    }
    // Only a batch's first stamp counts, and that can be late by up to an interval.
    double scatter = Math.max(latest - earliest, batched > 0 ? slope : 0);
    return new LineFit(steps, micros, events, members.length, batched, 1, scatter);
  }
}
