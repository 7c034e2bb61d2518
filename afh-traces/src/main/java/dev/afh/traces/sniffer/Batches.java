package dev.afh.traces.sniffer;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The times of a host that stamps several events at once. A stamp then says only that its event was
 * at most so long before.
 *
 * @param delayMicros how late a stamp can be
 * @param intervalMicros the connection interval, as the events' rate shows it
 */
record Batches(long delayMicros, long intervalMicros) {
  private static final int MIN_BATCHES = 3;

  /** With fewer events in a batch that is not their own, the times number them well enough. */
  private static final double MIN_BUNCHED_SHARE = 0.1;

  /** A step of this many usual batches is a hole. */
  private static final int HOLE_BATCHES = 3;

  /**
   * Empty if these first packets of a connection have a counter, or times that can stand for it.
   */
  static Optional<Batches> in(List<AirPacket> packets, long intervalMicros) {
    long bunched = Math.min(ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS, intervalMicros) / 2;
    long[] steps = eventSteps(packets);
    int[] batchStarts = IntStream.range(0, steps.length).filter(i -> steps[i] >= bunched).toArray();
    if (packets.stream().anyMatch(packet -> packet.eventCounter().isPresent())
        || batchStarts.length < MIN_BATCHES
        || batchStarts.length > (1 - MIN_BUNCHED_SHARE) * steps.length) {
      return Optional.empty();
    }
    long[] gaps = Arrays.stream(batchStarts).mapToLong(i -> steps[i]).sorted().toArray();
    long hole = HOLE_BATCHES * gaps[gaps.length / 2];
    long longest = Arrays.stream(gaps).filter(gap -> gap <= hole).max().orElseThrow();
    // From the start of one batch to that of another, so that their delays cancel out.
    double mean =
        Arrays.stream(steps, batchStarts[0] + 1, batchStarts[batchStarts.length - 1] + 1)
            .filter(step -> Math.abs(step) <= hole)
            .average()
            .orElse(0);
    long interval =
        Durations.micros(
            ConnectionTiming.nearestClassicInterval(
                Math.max(
                    ConnectionTiming.INTERVAL_UNIT_MICROS,
                    Math.min(ConnectionTiming.MAX_INTERVAL_MICROS, mean))));
    return Optional.of(
        new Batches(Math.min(longest, ConnectionTiming.MAX_INTERVAL_MICROS) * 5 / 4, interval));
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

  private static long[] eventSteps(List<AirPacket> packets) {
    List<Long> steps = new ArrayList<>();
    int start = 0;
    for (int i = 1; i < packets.size(); i++) {
      AirPacket packet = packets.get(i);
      AirPacket first = packets.get(start);
      // A radio's times show a retry within the event for what it is.
      boolean isRetry = MeasuredInterval.followsAtOnce(packets.get(i - 1), packet);
      if (packet.channel() != first.channel()
          || (!isRetry && reopens(packets.subList(start, i), packet))) {
        steps.add(packet.timeMicros() - first.timeMicros());
        start = i;
      }
    }
    return steps.stream().mapToLong(Long::longValue).toArray();
  }
}
