package dev.afh.runtime.export;

import static dev.afh.link.ConnectionTiming.COUNTER_PERIOD;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Event;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** One connection of a {@link ScriptedController}, with its late instants and faulty reports. */
final class ScriptedLink {
  private final RecordedHost host;
  private final int index;
  private final Random random;

  /** The map that the link hops on, by the counter of its instant. */
  private final NavigableMap<Long, ChannelMap> maps = new TreeMap<>();

  private Duration interval = Duration.ZERO;
  private long counter;
  private int latency;
  private int subrateFactor = 1;
  private int eventsAsleep;

  ScriptedLink(RecordedHost host, int index, Random random) {
    this.host = host;
    this.index = index;
    this.random = random;
  }

  void connect(Duration first, int firstLatency) {
    interval = first;
    latency = firstLatency;
    subrateFactor = 1;
    counter = oneIn(2) ? random.nextInt(20) - 2 : COUNTER_PERIOD - random.nextInt(100);
    maps.clear();
    maps.put(Long.MIN_VALUE, host.sentMap());
    host.connect(index, interval, latency);
  }

  void subrate(int factor, int wantedLatency) {
    setLatency(factor, wantedLatency);
    host.subrate(index, subrateFactor, latency);
  }

  void update(Duration next, int wantedLatency) {
    setLatency(next.equals(interval) ? subrateFactor : 1, wantedLatency);
    interval = next;
    host.updateConnection(index, interval, latency);
  }

  Duration interval() {
    return interval;
  }

  int latency() {
    return latency;
  }

  /**
   * Moves on to the next event that is reported, and returns the microseconds until then.
   *
   * @param queuesMaps whether it takes a new map even while another is on its way
   */
  long advance(boolean queuesMaps) {
    if (!host.sentMap().equals(maps.lastEntry().getValue())
        && (queuesMaps || counter >= maps.lastKey())) {
      int lateEvents = oneIn(3) ? random.nextInt(30) - 2 : 0;
      long start = Math.max(counter, maps.lastKey());
      maps.put(start + (7L + latency + lateEvents) * subrateFactor, host.sentMap());
    }
    int missing = oneIn(30) ? random.nextInt(oneIn(8) ? 300 : 20) : 0;
    long step = (1L + missing) * subrateFactor;
    counter += step;
    return step * Durations.micros(interval);
  }

  /** Reports that event. {@code losesOn} decides by the channel whether its packet is lost. */
  void report(IntPredicate losesOn, boolean takesMap) {
    int[] used = (oneIn(300) ? ChannelMap.ALL : maps.floorEntry(counter).getValue()).channels();
    int channel = used[random.nextInt(used.length)];
    boolean isLost = losesOn.test(channel);
    boolean isAsleep = eventsAsleep > 0 && !oneIn(200);
    eventsAsleep = isAsleep ? eventsAsleep - 1 : oneIn(latency / 4 + 2) ? latency : 0;
    boolean isSilent = isAsleep || (isLost && oneIn(2));
    // Some counters are stale, and some are garbled on the wire.
    int error = oneIn(60) ? -random.nextInt(70) : oneIn(100) ? random.nextInt(COUNTER_PERIOD) : 0;
    host.report(
        new Event.QosReport(
            index,
            Math.floorMod(counter + error, COUNTER_PERIOD),
            channel,
            isSilent ? 0 : (isLost ? 0 : 1) + (oneIn(5) ? random.nextInt(6) : 0),
            isLost && !isSilent ? 1 : 0,
            OptionalInt.of(oneIn(40) ? 1 : 0),
            isSilent != oneIn(100)),
        takesMap);
  }

  private void setLatency(int factor, int wanted) {
    subrateFactor = factor;
    latency = Math.min(wanted, (ScriptedController.MAX_LATENCY + 1) / factor - 1);
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
