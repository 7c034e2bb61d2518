package dev.afh.traces.sniffer;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Delays a connection's packets by some events, so that a change of interval that was not announced
 * is known before the events after it are numbered.
 */
final class Lookahead {
  static final int EVENTS = 64;

  /** Packets of one event are closer than this. */
  static final long MAX_GAP_MICROS = 3000;

  private static final int MAX_PACKETS = 1024;
  private static final int MIN_STEPS = 16;
  private static final int FIRST_STEPS = 4;
  private static final long EXACT_MICROS = 100;

  /** A host's timestamps scatter, so the drift from the old interval must be this much larger. */
  private static final int DRIFT_OVER_SCATTER = 8;

  private final Deque<Waiting> packets = new ArrayDeque<>();
  private final Deque<AirPacket> starts = new ArrayDeque<>();
  private @Nullable AirPacket last;

  private record Waiting(AirPacket packet, boolean isStart) {}

  /** Takes a packet, and passes on those that have waited long enough. */
  void add(AirPacket packet, Consumer<AirPacket> next) {
    boolean isStart = last == null || startsEvent(last, packet);
    last = packet;
    packets.add(new Waiting(packet, isStart));
    if (isStart) {
      starts.add(packet);
    }
    while (starts.size() > EVENTS || packets.size() > MAX_PACKETS) {
      passOn(next);
    }
  }

  void drain(Consumer<AirPacket> next) {
    while (!packets.isEmpty()) {
      passOn(next);
    }
  }

  /** The interval of the waiting events, if from this anchor on it clearly is not the given one. */
  OptionalLong otherInterval(long anchorMicros, long intervalMicros) {
    if (starts.size() <= MIN_STEPS
        || Math.abs(starts.element().timeMicros() - anchorMicros - intervalMicros)
            < halfUnit(intervalMicros)) {
      return OptionalLong.empty();
    }
    List<AirPacket> ahead = List.copyOf(starts);
    boolean isCounted = ahead.stream().allMatch(start -> start.eventCounter().isPresent());
    int count = ahead.size() - 1;
    long[] steps = new long[count];
    long[] events = new long[count];
    for (int i = 0; i < count; i++) {
      AirPacket from = ahead.get(i);
      AirPacket to = ahead.get(i + 1);
      steps[i] = to.timeMicros() - from.timeMicros();
      events[i] =
          isCounted
              ? Math.max(1, (to.eventCounter().orElse(0) - from.eventCounter().orElse(0)) & 0xFFFF)
              : 1;
    }
    long[] spanned = isCounted ? events : guessEvents(steps);
    // The later steps are clear of the change itself.
    OptionalLong exact =
        MeasuredInterval.exact(
            IntStream.range(count / 4, count)
                .mapToDouble(i -> (double) steps[i] / spanned[i])
                .toArray(),
            packets.stream().map(Waiting::packet).toList());
    long found =
        exact.orElse(
            Durations.micros(
                ConnectionTiming.nearestClassicInterval(mean(steps, spanned, count / 4))));
    long firstInFavour =
        IntStream.range(0, FIRST_STEPS)
            .filter(
                i ->
                    Math.abs((double) steps[i] / events[i] - found)
                        < Math.abs((double) steps[i] / events[i] - intervalMicros))
            .count();
    boolean isOther =
        (exact.isPresent() || ConnectionTiming.isClassicInterval(found))
            && firstInFavour >= FIRST_STEPS - 1
            && (isCounted || isUsualStep(steps, spanned, found, intervalMicros))
            && driftsFrom(intervalMicros, steps, spanned);
    return isOther ? OptionalLong.of(found) : OptionalLong.empty();
  }

  private void passOn(Consumer<AirPacket> next) {
    // It still counts as ahead while it closes the event before it.
    next.accept(packets.element().packet);
    if (packets.remove().isStart) {
      starts.remove();
    }
  }

  private static boolean startsEvent(AirPacket before, AirPacket packet) {
    return (packet.eventCounter().isPresent() && before.eventCounter().isPresent())
        ? !packet.eventCounter().equals(before.eventCounter())
        : packet.channel() != before.channel() || packet.microsAfter(before) > MAX_GAP_MICROS;
  }

  /** Half the distance to the next interval that a link with this one is likely to change to. */
  private static long halfUnit(long intervalMicros) {
    return (intervalMicros < ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS
            ? ConnectionTiming.FINE_INTERVAL_UNIT_MICROS
            : ConnectionTiming.INTERVAL_UNIT_MICROS)
        / 2;
  }

  /** Without a counter, a short step is taken for one event. */
  private static long[] guessEvents(long[] steps) {
    double usual = (double) Math.max(1, Arrays.stream(steps).sorted().toArray()[steps.length / 3]);
    return Arrays.stream(steps).map(step -> Math.max(1, Math.round(step / usual))).toArray();
  }

  /**
   * The usual step may also be due to a sniffer's missed packets, or the tick of a host's clock. So
   * most steps must be like it, and a shorter interval must give more events than the old one has
   * room for: many more if the clock is not exact, as an event that is split between batches counts
   * twice.
   */
  private static boolean isUsualStep(long[] steps, long[] events, long found, long oldMicros) {
    long singles = Arrays.stream(events).filter(spanned -> spanned == 1).count();
    boolean isExact = Math.abs(mean(steps, events, 0) - found) < EXACT_MICROS;
    int spare = isExact ? 1 : steps.length / 4;
    return 4 * singles >= 3L * steps.length
        && (found > oldMicros || Arrays.stream(steps).sum() < (steps.length - spare) * oldMicros);
  }

  private static boolean driftsFrom(long intervalMicros, long[] steps, long[] events) {
    double mean = mean(steps, events, 0);
    DoubleSummaryStatistics offsets = new DoubleSummaryStatistics();
    double offset = 0;
    for (int i = 0; i < steps.length; i++) {
      offset += steps[i] - events[i] * mean;
      offsets.accept(offset);
    }
    return (Math.abs(mean - intervalMicros) - halfUnit(intervalMicros))
            * Arrays.stream(events).sum()
        > DRIFT_OVER_SCATTER * (offsets.getMax() - offsets.getMin());
  }

  private static double mean(long[] steps, long[] events, int from) {
    return (double) Arrays.stream(steps, from, steps.length).sum()
        / Arrays.stream(events, from, events.length).sum();
  }
}
