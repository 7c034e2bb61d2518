package dev.afh.runtime.source.replay;

import dev.afh.api.ChannelMap;
import dev.afh.link.Reception;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.ChannelState;
import dev.afh.runtime.source.replay.fit.Stretch;
import dev.afh.traces.Recording;
import java.util.Arrays;
import java.util.Iterator;

/** One run of a replay, in the environment that was drawn for its seed. */
final class ReplayAir implements Air {
  private final Recording recording;
  private final RecordedReceptions receptions;
  private final Iterator<Stretch> stretches;
  private final double[] unknownLosses;
  private final RandomStream random;
  private final State[] states = new State[ChannelMap.CHANNEL_COUNT];
  private long nowMicros;
  private long stretchEndMicros;
  private int sliceRow;
  private long sliceEndMicros;

  /** {@code unknownLosses} has the least that each channel loses, which is 0 for a sampled one. */
  ReplayAir(
      Recording recording,
      Coverage coverage,
      RecordedReceptions receptions,
      Iterator<Stretch> stretches,
      double[] unknownLosses,
      RandomStream random) {
    this.recording = recording;
    this.receptions = receptions;
    this.stretches = stretches;
    this.unknownLosses = unknownLosses;
    this.random = random;
    Arrays.setAll(states, channel -> new State(channel, coverage.edges(channel)));
    enterSlice(0);
  }

  @Override
  public ChannelState at(int channel, long timeMicros) {
    nowMicros = timeMicros;
    if (timeMicros >= stretchEndMicros || timeMicros >= sliceEndMicros) {
      advance(timeMicros);
    }
    return states[channel];
  }

  @Override
  public long steadyUntilMicros(long timeMicros) {
    advance(timeMicros);
    return stretchEndMicros;
  }

  @Override
  public boolean isEstimated() {
    return true;
  }

  private void advance(long timeMicros) {
    while (timeMicros >= stretchEndMicros) {
      Stretch stretch = stretches.next();
      for (State state : states) {
        state.loss = Math.max(unknownLosses[state.channel], stretch.losses().get(state.channel));
      }
      stretchEndMicros = changeMicros(stretch.toRow());
    }
    while (timeMicros >= sliceEndMicros) {
      enterSlice(RecordedReceptions.nextSlice(sliceRow));
    }
  }

  /** A change may have come at any time since the row before, which in a hole is a long time. */
  private long changeMicros(int row) {
    if (row == recording.size()) {
      return Long.MAX_VALUE;
    }
    long before = recording.timeline().timeMicros(row - 1);
    return before
        + 1
        + (long) (random.uniform(row) * (recording.timeline().timeMicros(row) - before));
  }

  private void enterSlice(int row) {
    sliceRow = row;
    int next = RecordedReceptions.nextSlice(row);
    sliceEndMicros =
        next < recording.size() ? recording.timeline().timeMicros(next) : Long.MAX_VALUE;
    for (State state : states) {
      state.delivered = receptions.delivered(row, state.channel);
    }
  }

  private final class State implements ChannelState {
    private final int channel;
    private final long[] gapEdges;
    private int passedEdges;
    private double loss;
    private Reception delivered = Reception.UNKNOWN;

    State(int channel, long[] gapEdges) {
      this.channel = channel;
      this.gapEdges = gapEdges;
    }

    @Override
    public double loss() {
      return loss;
    }

    @Override
    public Reception delivered() {
      return delivered;
    }

    @Override
    public Reception lost(double draw) {
      return receptions.lost(sliceRow, channel, draw);
    }

    @Override
    public boolean isGuess() {
      while (gapEdges[passedEdges] <= nowMicros) {
        passedEdges++;
      }
      return passedEdges % 2 == 1;
    }
  }
}
