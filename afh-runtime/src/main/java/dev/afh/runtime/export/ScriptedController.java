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

/**
 * A made-up controller that puts a host through all that it has a rule for: latency, new intervals,
 * subrating, late instants, faulty reports, refused maps, drops and reconnection.
 */
final class ScriptedController {
  private static final int CONNECTIONS = 4;
  private static final int[] INTERVALS_MICROS = {7_500, 20_000, 30_000, 50_000, 400_000};
  private static final int MAX_LATENCY = 499;
  private static final int BAND_WIDTH = 11;

  private final RecordedHost host;
  private final Random random;
  private final boolean hasSurveys;

  /** The map that the link hops on, by the counter of its instant. */
  private final NavigableMap<Long, ChannelMap> maps = new TreeMap<>();

  private long counter;
  private int latency;
  private int subrateFactor;
  private int eventsAsleep;

  ScriptedController(RecordedHost host, long seed, boolean hasSurveys) {
    this.host = host;
    this.hasSurveys = hasSurveys;
    random = new Random(seed);
  }

  void run() {
    for (int connection = 0; connection < CONNECTIONS; connection++) {
      runConnection();
      // Firmware may or may not tell of a drop, and of the time until the next connection.
      boolean isTold = connection != 1;
      host.drop(isTold);
      for (int wait = isTold ? 1 + random.nextInt(4) : 0; wait > 0; wait--) {
        host.idle(random.nextInt(700_000), takesMap());
      }
    }
  }

  private void runConnection() {
    Duration interval = anyInterval();
    counter = oneIn(2) ? random.nextInt(20) - 2 : COUNTER_PERIOD - random.nextInt(100);
    maps.clear();
    maps.put(Long.MIN_VALUE, host.sentMap());
    choose(1);
    host.connect(interval, latency);
    if (oneIn(2)) {
      host.idle(random.nextInt(700_000), takesMap());
    }
    runEvents();

    choose(oneIn(4) ? 2 + random.nextInt(MAX_LATENCY) : 2 + random.nextInt(4));
    host.subrate(subrateFactor, latency);
    runEvents();

    Duration next = oneIn(4) ? interval : anyInterval();
    choose(next.equals(interval) ? subrateFactor : 1);
    host.updateConnection(next, latency);
    runEvents();
  }

  private void choose(int factor) {
    int[] latencies = {0, 0, 1, 4, 30, random.nextInt(MAX_LATENCY), MAX_LATENCY};
    subrateFactor = factor;
    latency = Math.min(latencies[random.nextInt(latencies.length)], (MAX_LATENCY + 1) / factor - 1);
  }

  /** Enough of them for an instant to pass, under one band of interference. */
  private void runEvents() {
    int band = random.nextInt(ChannelMap.CHANNEL_COUNT - BAND_WIDTH);
    for (int left = 150 + latency * 3 / 2; left > 0; left--) {
      if (!host.sentMap().equals(maps.lastEntry().getValue())) {
        int lateEvents = oneIn(3) ? random.nextInt(30) - 2 : 0;
        long instant = counter + (7L + latency + lateEvents) * subrateFactor;
        maps.put(Math.max(instant, maps.lastKey() + 1), host.sentMap());
      }
      int missing = oneIn(30) ? random.nextInt(oneIn(8) ? 300 : 20) : 0;
      counter += (1L + missing) * subrateFactor;
      int[] used = (oneIn(300) ? ChannelMap.ALL : maps.floorEntry(counter).getValue()).channels();
      int channel = used[random.nextInt(used.length)];
      boolean isInBand = channel >= band && channel < band + BAND_WIDTH;
      report(channel, isInBand ? !oneIn(3) : oneIn(50));
      if (hasSurveys && oneIn(50)) {
        host.survey(random.ints(ChannelMap.CHANNEL_COUNT, -100, -40).boxed().toList());
      }
    }
  }

  private void report(int channel, boolean isLost) {
    boolean isAsleep = eventsAsleep > 0 && !oneIn(200);
    eventsAsleep = isAsleep ? eventsAsleep - 1 : oneIn(latency / 4 + 2) ? latency : 0;
    boolean isSilent = isAsleep || (isLost && oneIn(2));
    // Some counters are stale, and some are garbled on the wire.
    int error = oneIn(60) ? -random.nextInt(70) : oneIn(100) ? random.nextInt(COUNTER_PERIOD) : 0;
    host.report(
        new Event.QosReport(
            RecordedHost.HANDLE,
            Math.floorMod(counter + error, COUNTER_PERIOD),
            channel,
            isSilent ? 0 : (isLost ? 0 : 1) + (oneIn(5) ? random.nextInt(6) : 0),
            isLost && !isSilent ? 1 : 0,
            OptionalInt.of(oneIn(40) ? 1 : 0),
            isSilent != oneIn(100)),
        takesMap());
  }

  private Duration anyInterval() {
    return Durations.ofMicros(INTERVALS_MICROS[random.nextInt(INTERVALS_MICROS.length)]);
  }

  private boolean takesMap() {
    return !oneIn(8);
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
