package dev.afh.traces.sniffer;

import dev.afh.api.Durations;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.timing.IntervalEstimate;
import dev.afh.traces.timing.IntervalEstimator;
import dev.afh.traces.timing.StampSteps;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Finds where events start before their interval is known, and what their times say of it. */
final class EventStarts {
  /** Packets of one event are closer than this. */
  static final long MAX_GAP_MICROS = 3000;

  /** The inter-frame space, give or take what sniffers' clocks and firmware add to it. */
  private static final long MIN_SPACE_MICROS = 50;

  private static final long MAX_SPACE_MICROS = 400;

  private final List<AirPacket> event = new ArrayList<>();

  static Optional<IntervalEstimate> estimate(List<AirPacket> packets) {
    return IntervalEstimator.estimate(
        steps(packets.stream().filter(new EventStarts()::isNextStart).toList()));
  }

  /** Takes the next packet, and says whether it starts an event. */
  boolean isNextStart(AirPacket packet) {
    if (!event.isEmpty() && (event.size() == RecordedEvent.MAX_PACKETS || endsEvent(packet))) {
      event.clear();
    }
    event.add(packet);
    return event.size() == 1;
  }

  private boolean endsEvent(AirPacket packet) {
    AirPacket last = event.get(event.size() - 1);
    if (packet.eventCounter().isPresent() && last.eventCounter().isPresent()) {
      return !packet.eventCounter().equals(last.eventCounter());
    }
    // A radio's times show a retry within the event for what it is.
    return packet.channel() != last.channel()
        || (!followsAtOnce(last, packet) && reopens(event, packet));
  }

  /**
   * Whether the side that began an event sends again though neither side had more data. That is the
   * next event, on the same channel.
   */
  static boolean reopens(List<AirPacket> event, AirPacket packet) {
    AirPacket first = event.get(0);
    return !first.isCorrupt()
        && !packet.isCorrupt()
        && packet.seemsCentrals() == first.seemsCentrals()
        && event.subList(Math.max(0, event.size() - 2), event.size()).stream()
            .noneMatch(last -> last.isCorrupt() || last.pdu().hasMoreData());
  }

  static StampSteps steps(List<AirPacket> starts) {
    boolean isCounted = starts.stream().allMatch(start -> start.eventCounter().isPresent());
    IntUnaryOperator counter = row -> starts.get(row).eventCounter().orElseThrow();
    return new StampSteps(
        starts.size(),
        row -> starts.get(row).timeMicros(),
        isCounted ? row -> (short) (counter.applyAsInt(row) - counter.applyAsInt(row - 1)) : null);
  }

  /**
   * The estimate's interval, if the times are a radio's. A host's can look as regular, by the tick
   * of its clock or the pace of its buffer, so they give only a classic interval.
   */
  static long intervalMicros(IntervalEstimate estimate, List<AirPacket> packets) {

    boolean isTrusted = estimate.isPossible() && (estimate.isBatched() || !areHostsTimes(packets));
    return isTrusted ? Durations.micros(estimate.interval()) : estimate.classicMicros();
  }

  /** Whether most replies overlap the packet that they answer, or come late. */
  private static boolean areHostsTimes(List<AirPacket> packets) {
    int wrongOverPrompt = 0;
    for (int i = 1; i < packets.size(); i++) {
      AirPacket before = packets.get(i - 1);
      AirPacket packet = packets.get(i);
      if (packet.channel() == before.channel()
          && packet.seemsCentrals() != before.seemsCentrals()) {
        wrongOverPrompt += followsAtOnce(before, packet) ? -1 : 1;
      }
    }
    return wrongOverPrompt > 0;
  }

  private static boolean followsAtOnce(AirPacket before, AirPacket packet) {
    long space = packet.microsAfter(before);
    return space >= MIN_SPACE_MICROS && space <= MAX_SPACE_MICROS;
  }
}
