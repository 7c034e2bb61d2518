package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.io.Warnings;
import dev.afh.link.Reception;
import dev.afh.traces.RecordedEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/** Gathers one connection's packets into events, and numbers those. */
final class EventGatherer {
  /** A host that stamps packets in batches may put this much time inside an event. */
  private static final long MAX_BATCH_MICROS = 70_000;

  private final String name;
  private final EventClock clock;
  private final HoppingCheck hopping;
  private final ControlPackets control;
  private final Consumer<SniffedEvent> out;
  private final PacketDirections directions = new PacketDirections();
  private final Lookahead ahead = new Lookahead();
  private final List<AirPacket> event = new ArrayList<>();
  private long lastCounter = -1;

  EventGatherer(
      String name,
      EventClock clock,
      HoppingCheck hopping,
      ControlPackets control,
      Consumer<SniffedEvent> out) {
    this.name = name;
    this.clock = clock;
    this.hopping = hopping;
    this.control = control;
    this.out = out;
  }

  void add(AirPacket packet) {
    ahead.add(packet, this::gather);
  }

  void finish() {
    ahead.drain(this::gather);
    if (!event.isEmpty()) {
      close();
    }
  }

  void report(Warnings caveats) {
    directions.report(caveats);
  }

  private void gather(AirPacket packet) {
    if (!event.isEmpty() && !continuesEvent(packet)) {
      close();
    }
    event.add(packet);
  }

  private boolean continuesEvent(AirPacket packet) {
    AirPacket last = event.get(event.size() - 1);
    if (packet.channel() != last.channel() || event.size() == RecordedEvent.MAX_PACKETS) {
      return false;
    } else if (packet.eventCounter().isPresent() && last.eventCounter().isPresent()) {
      return packet.eventCounter().equals(last.eventCounter());
    }
    // Two events in a row can fall on one channel.
    if (clock.isBatched()) {
      return !EventStarts.reopens(event, packet) || hopsAway(1);
    }
    long interval = clock.intervalAfter(event.get(0).timeMicros());
    long elapsed = packet.timeMicros() - event.get(0).timeMicros();
    if (packet.microsAfter(last) < Math.max(EventStarts.MAX_GAP_MICROS, interval / 2)
        && elapsed < interval - EventClock.toleranceMicros(interval)) {
      return true;
    }
    // The gap may be the host's, between two batches.
    return elapsed <= MAX_BATCH_MICROS
        && ((elapsed < interval * 3 / 4 && isReply(last, packet))
            || hopsAway(elapsed / interval + 1));
  }

  private boolean isReply(AirPacket last, AirPacket packet) {
    return packet
        .isFromCentral()
        .map(isFromCentral -> !isFromCentral && last.isFromCentral().orElse(false))
        .orElse(
            event.size() % 2 == 1
                && packet.pdu().nextExpectedSequenceNumber() != last.pdu().sequenceNumber()
                && packet.pdu().sequenceNumber() == last.pdu().nextExpectedSequenceNumber());
  }

  /** Whether the hopping has the open event on its channel, and none of so many after it. */
  private boolean hopsAway(long events) {
    AirPacket first = event.get(0);
    LongPredicate isOnChannel = candidate -> hopping.expects(candidate, first.channel());
    long counter = clock.peek(first.timeMicros(), givenCounter(), isOnChannel);
    return isOnChannel.test(counter)
        && LongStream.rangeClosed(counter + 1, counter + events).noneMatch(isOnChannel);
  }

  /** The first packet may be the one without a counter. */
  private OptionalInt givenCounter() {
    return event.get(event.size() - 1).eventCounter();
  }

  private void close() {
    int channel = event.get(0).channel();
    long counter =
        clock.number(
            event.get(0).timeMicros(),
            givenCounter(),
            candidate -> hopping.expects(candidate, channel));
    long micros = clock.anchorMicros();
    long missing = lastCounter < 0 ? 0 : clock.subrating().dueBetween(lastCounter, counter);
    List<RecordedEvent> missed = new ArrayList<>();
    long[] skipped =
        missing == 0 || missing > SniffedEvent.MAX_SHORT_HOLE
            ? new long[0]
            : LongStream.range(lastCounter + 1, counter).filter(clock.subrating()::isDue).toArray();
    for (long earlier : skipped) {
      long earlierMicros = micros - (counter - earlier) * clock.intervalMicros();
      hopping
          .channelAt(earlier)
          .ifPresent(
              due -> missed.add(recorded(earlier, earlierMicros, due, hopping.mapAt(earlier))));
    }
    out.accept(
        new SniffedEvent(
            recorded(counter, micros, channel, hopping.check(counter, channel)),
            directions.assign(event),
            missing,
            missed,
            clock.intervalMicros() * clock.subrating().factor(),
            clock.latency(),
            clock.timeoutMicros()));
    event.forEach(packet -> control.follow(counter, packet));
    clock.review(ahead);
    lastCounter = counter;
    event.clear();
  }

  private RecordedEvent recorded(long counter, long micros, int channel, Optional<ChannelMap> map) {
    return new RecordedEvent(
        name,
        OptionalLong.of(micros),
        OptionalLong.of(counter),
        clock.knownInterval(),
        channel,
        0,
        0,
        map,
        Reception.UNKNOWN,
        Optional.empty());
  }
}
