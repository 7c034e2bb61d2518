package dev.afh.traces.sniffer;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Finds a connection interval from the times of sniffed packets. */
final class MeasuredInterval {
  private static final double EXACT_MICROS = 30;

  /** Above this, the drift of a sleep clock can exceed half a step of 125 µs. */
  private static final long MAX_FINE_MICROS = 100_000;

  /** The shortest packet and the shortest space after it take a little longer than this. */
  private static final long MIN_STEP_MICROS = 90;

  /** The inter-frame space, give or take what sniffers' clocks and firmware add to it. */
  private static final long MIN_SPACE_MICROS = 50;

  private static final long MAX_SPACE_MICROS = 400;

  private MeasuredInterval() {}

  /** Whether one packet follows another as it does on the air within an event. */
  static boolean followsAtOnce(AirPacket before, AirPacket packet) {
    long space = packet.microsAfter(before);
    return space >= MIN_SPACE_MICROS && space <= MAX_SPACE_MICROS;
  }

  /**
   * For a capture that begins mid-connection: the interval is a short step from channel to channel.
   */
  static long of(List<AirPacket> packets) {
    long[] starts =
        IntStream.range(0, packets.size())
            .filter(i -> i == 0 || packets.get(i).channel() != packets.get(i - 1).channel())
            .mapToLong(i -> packets.get(i).timeMicros())
            .toArray();
    long[] steps =
        IntStream.range(1, starts.length)
            .mapToLong(i -> starts[i] - starts[i - 1])
            .sorted()
            .toArray();
    long usual = steps.length == 0 ? 0 : steps[steps.length / 3];
    double[] single =
        Arrays.stream(steps)
            .filter(step -> Math.abs(step - usual) <= usual / 2)
            .asDoubleStream()
            .toArray();
    double mean =
        Math.max(
            ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS,
            Math.min(
                ConnectionTiming.MAX_INTERVAL_MICROS, Arrays.stream(single).average().orElse(0)));
    return exact(single, packets)
        .orElse(Durations.micros(ConnectionTiming.nearestClassicInterval(mean)));
  }

  /**
   * The interval to 125 µs, if the times are a radio's. A host's can look as regular, by the tick
   * of its clock or the pace of its buffer, but they make packets overlap.
   *
   * @param steps from event to event
   */
  static OptionalLong exact(double[] steps, List<AirPacket> packets) {
    if (steps.length == 0) {
      return OptionalLong.empty();
    }
    double median = Arrays.stream(steps).sorted().toArray()[steps.length / 2];
    long interval = Durations.micros(ConnectionTiming.nearestFineInterval(median));
    long onTime =
        Arrays.stream(steps).filter(step -> Math.abs(step - interval) <= EXACT_MICROS).count();
    long overlaps =
        IntStream.range(1, packets.size())
            .filter(
                i ->
                    packets.get(i).timeMicros() - packets.get(i - 1).timeMicros() < MIN_STEP_MICROS)
            .count();
    return interval >= ConnectionTiming.MIN_INTERVAL_MICROS
            && interval <= MAX_FINE_MICROS
            && 2 * onTime > steps.length
            && 10 * overlaps < steps.length
            && (interval >= ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS || !isPaced(packets))
        ? OptionalLong.of(interval)
        : OptionalLong.empty();
  }

  /** Whether replies come at the even pace of a host that empties its buffer, and not at once. */
  private static boolean isPaced(List<AirPacket> packets) {
    int lateOverPrompt = 0;
    for (int i = 1; i < packets.size(); i++) {
      AirPacket before = packets.get(i - 1);
      AirPacket packet = packets.get(i);
      if (packet.channel() == before.channel()
          && packet.seemsCentrals() != before.seemsCentrals()) {
        lateOverPrompt += packet.microsAfter(before) > MAX_SPACE_MICROS ? 1 : -1;
      }
    }
    return lateOverPrompt > 0;
  }
}
