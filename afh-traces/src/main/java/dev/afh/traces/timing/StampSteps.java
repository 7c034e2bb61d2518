package dev.afh.traces.timing;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The time and the number of events from each stamped event to the next. */
public final class StampSteps {
  /** In place of the events of a step that says nothing about the interval. */
  static final long BREAK = Long.MIN_VALUE;

  /** A counter's longer step may hide a restart or a wrap. */
  private static final long MAX_EVENTS = 1000;

  private static final long MAX_MICROS = 400_000_000;

  /** Of a long recording, so many evenly spread windows stand for the whole. */
  private static final int WINDOWS = 32;

  private static final int WINDOW_STEPS = 4096;

  final long[] micros;
  final long[] events;
  final boolean isCounted;

  /**
   * Takes the rows' times, and their counter if they have one.
   *
   * @param eventsToRow by how much the counter moves from the row before to a row
   */
  public StampSteps(
      int rows, IntToLongFunction timeMicros, @Nullable IntToLongFunction eventsToRow) {
    micros = new long[Ints.constrainToRange(rows - 1, 0, WINDOWS * WINDOW_STEPS)];
    events = new long[micros.length];
    isCounted = eventsToRow != null;
    long leftOut = rows - 1L - micros.length;
    for (int step = 0; step < micros.length; step++) {
      int row = 1 + step + (int) (step / WINDOW_STEPS * leftOut / (WINDOWS - 1));
      micros[step] = timeMicros.applyAsLong(row) - timeMicros.applyAsLong(row - 1);
      events[step] = eventsToRow == null ? 1 : eventsToRow.applyAsLong(row);
      if ((leftOut > 0 && step % WINDOW_STEPS == 0)
          || Math.abs((double) events[step]) > MAX_EVENTS
          || (isCounted && Math.abs((double) micros[step]) > MAX_MICROS)) {
        events[step] = BREAK;
      }
    }
  }

  private StampSteps(long[] micros, long[] events, boolean isCounted) {
    this.micros = micros;
    this.events = events;
    this.isCounted = isCounted;
  }

  /** These steps, with the events of each told by its length. Longer ones become breaks. */
  StampSteps numberedBy(LongUnaryOperator eventsInMicros, double longestMicros) {
    long[] numbered = events.clone();
    for (int step = 0; step < micros.length; step++) {
      boolean isBreak = events[step] == BREAK || Math.abs(micros[step]) > longestMicros;
      numbered[step] = isBreak ? BREAK : eventsInMicros.applyAsLong(micros[step]);
    }
    return new StampSteps(micros, numbered, isCounted);
  }

  StampSteps from(int step) {
    return new StampSteps(
        Arrays.copyOfRange(micros, step, micros.length),
        Arrays.copyOfRange(events, step, events.length),
        isCounted);
  }
}
