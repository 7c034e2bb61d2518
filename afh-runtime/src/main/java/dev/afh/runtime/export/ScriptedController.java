package dev.afh.runtime.export;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Status;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.IntPredicate;

/**
 * A made-up controller that puts a host through all that it has a rule for: latency, new intervals,
 * subrating, late instants, faulty reports, refused maps, drops, hang-ups and reconnection, and
 * links that want different maps.
 */
final class ScriptedController {
  static final int MAX_LATENCY = 499;

  private static final int CONNECTIONS = 5;
  private static final int[] INTERVALS_MICROS = {7_500, 20_000, 30_000, 50_000, 400_000};
  private static final int BAND_WIDTH = 11;
  private static final int MAX_REASON = 0x48;

  private final RecordedHost host;
  private final Random random;
  private final boolean hasSurveys;

  /** The next report of one of several links, and the air that the link hears. */
  private record Turn(long micros, int index, ScriptedLink link, IntPredicate losesOn) {}

  ScriptedController(RecordedHost host, long seed, boolean hasSurveys) {
    this.host = host;
    this.hasSurveys = hasSurveys;
    random = new Random(seed);
  }

  void runOneLink() {
    ScriptedLink link = new ScriptedLink(host, 0, random);
    for (int connection = 0; connection < CONNECTIONS; connection++) {
      runConnection(link);
      // Firmware may or may not tell of a drop, and of the time until the next connection.
      boolean isTold = connection != 1;
      host.disconnect(0, isTold ? anyReason() : Status.CONNECTION_TIMEOUT, isTold);
      for (int wait = isTold ? 1 + random.nextInt(4) : 0; wait > 0; wait--) {
        idle();
      }
    }
  }

  /** Each link has air of its own. A few times in the run, it changes or ends. */
  void runLinks(int links, int events) {
    boolean queuesMaps = oneIn(2);
    if (oneIn(3)) {
      host.waitForAll();
    }
    Queue<Turn> turns =
        new PriorityQueue<>(Comparator.comparingLong(Turn::micros).thenComparingInt(Turn::index));
    for (int index = 0; index < links; index++) {
      turns.add(absent(index, 0));
    }
    int ending = 0;
    for (int event = 0; event < events; event++) {
      Turn turn = turns.remove();
      ScriptedLink link = turn.link;
      if (link.interval().isZero()) {
        link.connect(anyInterval(), shortLatency());
      } else if (ending > 0 || oneIn(events / 4)) {
        // Some end together, as under a gateway that polls in batches.
        ending = ending > 0 ? ending - 1 : random.nextInt(Math.min(links, 4));
        host.disconnect(turn.index, anyReason(), true);
        turns.add(absent(turn.index, turn.micros));
        continue;
      } else if (oneIn(events / 4)) {
        link.update(anyInterval(), shortLatency());
      } else if (oneIn(events / 2)) {
        link.subrate(2 + random.nextInt(4), shortLatency());
      } else {
        link.report(turn.losesOn, takesMap());
        survey();
      }
      IntPredicate losesOn = oneIn(events / 8) ? anyAir() : turn.losesOn;
      turns.add(new Turn(turn.micros + link.advance(queuesMaps), turn.index, link, losesOn));
    }
    turns.stream()
        .filter(turn -> !turn.link.interval().isZero())
        .forEach(turn -> host.disconnect(turn.index, anyReason(), true));
    idle();
    idle();
  }

  private void runConnection(ScriptedLink link) {
    link.connect(anyInterval(), anyLatency());
    if (oneIn(2)) {
      idle();
    }
    runEvents(link);
    link.subrate(oneIn(4) ? 2 + random.nextInt(MAX_LATENCY) : 2 + random.nextInt(4), anyLatency());
    runEvents(link);
    link.update(oneIn(4) ? link.interval() : anyInterval(), anyLatency());
    runEvents(link);
  }

  /** Enough of them for an instant to pass, under one band of interference. */
  private void runEvents(ScriptedLink link) {
    IntPredicate losesOn = band(BAND_WIDTH);
    for (int left = 150 + link.latency() * 3 / 2; left > 0; left--) {
      link.advance(true);
      link.report(losesOn, takesMap());
      survey();
    }
  }

  /** A link that connects within a few seconds. */
  private Turn absent(int index, long nowMicros) {
    return new Turn(
        nowMicros + random.nextInt(3_000_000),
        index,
        new ScriptedLink(host, index, random),
        anyAir());
  }

  /** That of a healthy peer, a weak one, or one beside an interferer that may leave little room. */
  private IntPredicate anyAir() {
    return switch (random.nextInt(5)) {
      case 0 -> channel -> false;
      case 1 -> channel -> oneIn(3);
      default -> band(BAND_WIDTH + random.nextInt(2 * BAND_WIDTH));
    };
  }

  private IntPredicate band(int width) {
    int first = random.nextInt(ChannelMap.CHANNEL_COUNT + 1 - width);
    return channel -> (channel >= first && channel < first + width) ? !oneIn(3) : oneIn(50);
  }

  private void survey() {
    if (hasSurveys && oneIn(50)) {
      host.survey(random.ints(ChannelMap.CHANNEL_COUNT, -100, -40).boxed().toList());
    }
  }

  private void idle() {
    host.idle(random.nextInt(oneIn(6) ? Integer.MAX_VALUE : 700_000), takesMap());
  }

  private int anyReason() {
    int[] usual = {
      Status.LOCAL_HOST_TERMINATED,
      Status.REMOTE_USER_TERMINATED,
      Status.CONNECTION_TIMEOUT,
      random.nextInt(MAX_REASON + 1)
    };
    return usual[random.nextInt(usual.length)];
  }

  private Duration anyInterval() {
    return Durations.ofMicros(INTERVALS_MICROS[random.nextInt(INTERVALS_MICROS.length)]);
  }

  private int anyLatency() {
    int[] latencies = {0, 0, 1, 4, 30, random.nextInt(MAX_LATENCY), MAX_LATENCY};
    return latencies[random.nextInt(latencies.length)];
  }

  private int shortLatency() {
    return oneIn(3) ? 1 + random.nextInt(4) : 0;
  }

  private boolean takesMap() {
    return !oneIn(8);
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
