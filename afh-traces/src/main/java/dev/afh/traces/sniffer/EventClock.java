package dev.afh.traces.sniffer;

import com.google.common.primitives.Longs;
import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.ConnectionTiming;
import dev.afh.traces.timing.IntervalEstimate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives sniffed events their unwrapped counter: the sniffer's where it has one, or else by their
 * time.
 */
final class EventClock {
  private static final long MAX_TOLERANCE_MICROS = 400;
  private static final int USUAL_NOTICE = 6;
  private static final int MAX_NOTICE = 4000;

  /** Keeps a damaged time from overflowing the counter. */
  private static final long MAX_STEP_EVENTS = Integer.MAX_VALUE;

  /** How late a stamp can be where a host stamps several events at once, and otherwise 0. */
  private final long batchMicros;

  private long intervalMicros;
  private boolean isIntervalKnown;

  /** Whether the counter is the link's own, and does not just start where the capture does. */
  private boolean isAbsolute;

  private long firstCounter;
  private long counter = -1;
  private long anchorMicros;
  private @Nullable Change change;
  private int updates;
  private OptionalInt latency = OptionalInt.empty();
  private OptionalLong timeoutMicros = OptionalLong.empty();
  private long numbered;
  private Subrating subrating = Subrating.NONE;
  private int largestSubrateFactor = 1;
  private int unannouncedChanges;
  private String firstUnannounced = "";

  /**
   * From the instant on, events are this far apart, starting in a window this long after the old
   * anchor. Only an announced change has a latency.
   */
  private record Change(
      long instant,
      long windowOffsetMicros,
      long intervalMicros,
      OptionalInt latency,
      OptionalInt subrateFactor) {}

  /** Takes the connection's first packets. They give the interval if the request was missed. */
  EventClock(Optional<ConnectRequest> request, List<AirPacket> first) {
    Optional<IntervalEstimate> estimate = EventStarts.estimate(first);
    Optional<AirPacket> counted =
        first.stream().filter(packet -> packet.eventCounter().isPresent()).findFirst();
    long lateness =
        estimate
            .filter(IntervalEstimate::isBatched)
            .map(IntervalEstimate::latenessMicros)
            .orElse(0L);
    batchMicros =
        counted.isPresent() ? 0 : Math.min(lateness, ConnectionTiming.MAX_INTERVAL_MICROS);
    if (request.isPresent()) {
      intervalMicros = request.get().parameters().intervalMicros();
      isIntervalKnown = true;
      isAbsolute = true;
      anchorMicros = request.get().windowMicros() - intervalMicros;
      update(0, 0, request.get().parameters(), OptionalInt.empty());
      return;
    }
    intervalMicros =
        estimate
            .map(found -> EventStarts.intervalMicros(found, first))
            .orElse(ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS);
    if (counted.isPresent()) {
      // Should the first event lack the counter that later ones have, it is counted back from them.
      long events = eventsIn(counted.get().timeMicros() - first.get(0).timeMicros());
      firstCounter = Math.max(0, counted.get().eventCounter().orElseThrow() - Math.max(1, events));
    }
  }

  /** How far an exact clock can put an event's first packet before its anchor. */
  static long toleranceMicros(long intervalMicros) {
    return Math.min(MAX_TOLERANCE_MICROS, intervalMicros / 8);
  }

  long intervalMicros() {
    return intervalMicros;
  }

  /** Whether the times are a host's, of several events at once. */
  boolean isBatched() {
    return batchMicros > 0;
  }

  /** When the event just numbered began. */
  long anchorMicros() {
    return anchorMicros;
  }

  Subrating subrating() {
    return subrating;
  }

  void subrate(Subrating newSubrating, AnnouncedParameters parameters) {
    subrating = newSubrating;
    latency = OptionalInt.of(parameters.latency());
    timeoutMicros = parameters.timeoutMicros();
  }

  /** The interval after the next event, which starts at this time and may be an instant. */
  long intervalAfter(long timeMicros) {
    return change != null && byTime(timeMicros, any -> false) >= change.instant
        ? change.intervalMicros
        : intervalMicros;
  }

  /** The interval, if the link itself has said what it is. */
  Optional<Duration> knownInterval() {
    return isIntervalKnown ? Optional.of(Durations.ofMicros(intervalMicros)) : Optional.empty();
  }

  int updates() {
    return updates;
  }

  /** The peripheral's latency, as far as the link has said. */
  OptionalInt latency() {
    return latency;
  }

  OptionalLong timeoutMicros() {
    return timeoutMicros;
  }

  /** An update may have gone by unread. A latency that was above 0 is taken to last. */
  void doubtParameters() {
    timeoutMicros = OptionalLong.empty();
    latency = latency.orElse(0) > 0 ? latency : OptionalInt.empty();
  }

  /** Takes up another interval if the events that follow the one just numbered keep to it. */
  void review(Lookahead ahead) {
    Optional<Long> found =
        change == null && subrating.equals(Subrating.NONE)
            ? ahead.otherInterval(anchorMicros, intervalMicros)
            : Optional.empty();
    if (found.isEmpty()) {
      return;
    } else if (!isIntervalKnown && numbered <= Lookahead.EVENTS) {
      // The first estimate was poor; the link has not changed.
      intervalMicros = found.get();
      return;
    }
    if (unannouncedChanges++ == 0) {
      firstUnannounced =
          Text.format(
              "from %s to %s after event %d",
              Durations.format(Durations.ofMicros(intervalMicros)),
              Durations.format(Durations.ofMicros(found.get())),
              counter);
    }
    doubtParameters();
    change = new Change(counter + 1, 0, found.get(), OptionalInt.empty(), OptionalInt.empty());
  }

  void report(Warnings caveats) {
    if (isBatched() && !isIntervalKnown) {
      caveats.warn(
          "its times are a host's, in batches, so the interval is taken from the rate of events, and an event that the sniffer missed may count as loss; capture from the connection request on");
    }
    if (largestSubrateFactor > 1) {
      caveats.warn(
          "its link is subrated, down to one event in "
              + largestSubrateFactor
              + "; the events between are listed as missing, never as loss, and a replay uses them all");
    }
    if (unannouncedChanges > 0) {
      caveats.warn(
          "its interval changes "
              + Text.count(unannouncedChanges, "time")
              + " by an update that was encrypted or missed, first "
              + firstUnannounced
              + "; the new interval is taken from the times");
    }
  }

  /** The counter of an instant named in an event; empty if it is too far off to be one. */
  OptionalLong instant(long now, int instant) {
    int ahead =
        isAbsolute ? Math.floorMod(instant - now, ConnectionTiming.COUNTER_PERIOD) : USUAL_NOTICE;
    return ahead <= MAX_NOTICE ? OptionalLong.of(now + ahead) : OptionalLong.empty();
  }

  void update(
      long instant, long windowOffsetMicros, AnnouncedParameters next, OptionalInt subrateFactor) {
    // A request that is sent again is the same update.
    if (change == null && instant > counter) {
      OptionalInt newLatency = OptionalInt.of(next.latency());
      change =
          new Change(instant, windowOffsetMicros, next.intervalMicros(), newLatency, subrateFactor);
      timeoutMicros = next.timeoutMicros();
    }
  }

  /**
   * The counter of the event that starts at this time.
   *
   * @param given the sniffer's counter
   * @param fitsHopping says whether the event's channel is the one due at a counter
   */
  long peek(long timeMicros, OptionalInt given, LongPredicate fitsHopping) {
    if (given.isPresent()) {
      int step = Math.floorMod(given.getAsInt() - counter, ConnectionTiming.COUNTER_PERIOD);
      // A counter that goes back a little is out of order, and has not wrapped.
      long next = step > ConnectionTiming.COUNTER_PERIOD - MAX_NOTICE ? counter : counter + step;
      return counter < 0 ? given.getAsInt() : next;
    }
    return counter < 0 && change == null ? firstCounter : byTime(timeMicros, fitsHopping);
  }

  /**
   * Moves on to the event that starts at this time, and returns its counter as {@link #peek} does.
   */
  long number(long timeMicros, OptionalInt given, LongPredicate fitsHopping) {
    long next = peek(timeMicros, given, fitsHopping);
    isAbsolute |= given.isPresent();
    numbered++;
    long onGrid = numbered == 1 ? timeMicros : anchorMicros + (next - counter) * intervalMicros;
    if (change != null && next >= change.instant) {
      // A rate update subrates from its instant. Any other new interval ends subrating.
      if (change.subrateFactor.isPresent() || change.intervalMicros != intervalMicros) {
        subrating = new Subrating(change.subrateFactor.orElse(1), change.instant);
      }
      updates += change.intervalMicros != intervalMicros ? 1 : 0;
      intervalMicros = change.intervalMicros;
      isIntervalKnown |= change.latency.isPresent();
      latency = change.latency.isPresent() ? change.latency : latency;
      change = null;
    }
    if (!isAbsolute && next > counter + 1) {
      // The base event means nothing without the link's counter, but a pause ends on a due event.
      subrating = new Subrating(subrating.factor(), next);
    }
    largestSubrateFactor = Math.max(largestSubrateFactor, subrating.factor());
    counter = next;
    anchorMicros = Math.min(timeMicros, Math.max(onGrid, timeMicros - batchMicros));
    return next;
  }

  private long byTime(long time, LongPredicate fitsHopping) {
    if (isBatched()) {
      return byBatch(time, fitsHopping);
    } else if (change != null) {
      long instantMicros = anchorMicros + (change.instant - counter) * intervalMicros;
      if (counter < 0 || time > instantMicros - intervalMicros / 2) {
        // The first event falls anywhere in a window that is shorter than the interval.
        long sinceWindow = time - instantMicros - change.windowOffsetMicros;
        long events =
            (sinceWindow + toleranceMicros(change.intervalMicros)) / change.intervalMicros;
        return change.instant + Longs.constrainToRange(events, 0, MAX_STEP_EVENTS);
      }
    }
    long elapsed = time - anchorMicros;
    long events = Math.max(1, eventsIn(elapsed));
    // Off the grid, the timestamps are a host's, and may be an interval or two out.
    boolean isOnGrid =
        Math.abs(elapsed - events * intervalMicros) <= toleranceMicros(intervalMicros);
    return isOnGrid
        ? counter + events
        : LongStream.of(0, -1, 1, -2, 2)
            .map(slip -> counter + events + slip)
            .filter(candidate -> candidate > counter && fitsHopping.test(candidate))
            .findFirst()
            .orElse(counter + events);
  }

  /** The first event that the hopping allows, or else the first that a late stamp does. */
  private long byBatch(long time, LongPredicate fitsHopping) {
    long fewest = Math.max(1, eventsIn(time - batchMicros - anchorMicros));
    long most = Math.max(1, eventsIn(time - anchorMicros));
    long slip = eventsIn(batchMicros);
    return LongStream.rangeClosed(counter + Math.max(1, fewest - slip), counter + most + slip)
        .filter(fitsHopping)
        .findFirst()
        .orElse(counter + fewest);
  }

  private long eventsIn(long micros) {
    return Math.min(MAX_STEP_EVENTS, Math.round((double) micros / intervalMicros));
  }
}
