package dev.afh.runtime.metrics;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.link.DropCause;
import dev.afh.link.FirstTryEstimate;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Counts the packets, outages and maps of one link, in constant memory. */
public final class Score {
  /** What a simulated link is charged for setting up a new connection. */
  public static final long RECONNECT_MICROS = 1_000_000;

  private final FirstTryEstimate firstTryEstimate = new FirstTryEstimate();
  private final Downtime downtime = new Downtime();
  private final MapUsageCounter maps = new MapUsageCounter();
  private long events;
  private long transmitted;
  private long acknowledged;
  private long eventsWithoutFirstTry;
  private long firstTriesLost;
  private long drops;
  private final Multiset<DropCause> causes = EnumMultiset.create(DropCause.class);
  private long updates;
  private long corrections;
  private long skipped;
  private long overruled;
  private boolean sharesRadio;
  private boolean sharesMap;
  private Optional<Long> guessedEvents = Optional.empty();
  private Optional<PacketCounts> packets = Optional.empty();
  private Optional<Duration> length = Optional.empty();
  private long intervalMicros;
  private boolean isLinkLost;
  private boolean isAbsent;

  /** The time between hang-ups and the next connections. The times below leave it out. */
  private long absentMicros;

  private long firstMicros;
  private long lastMicros;
  private long outageMicros;
  private long longestOutageMicros;

  public Score(Duration interval) {
    setInterval(interval);
  }

  /** Follows a real link, whose interval the controller decides. */
  public void setInterval(Duration interval) {
    intervalMicros = Durations.micros(interval);
  }

  /** Counts an event that does not tell the order of its tries. */
  public void add(ConnectionEvent event) {
    if (event.transmitted() == 0) {
      eventsWithoutFirstTry++;
    } else if (!firstTryEstimate.next(
        event.transmitted(), event.acknowledged(), event.rxTimeout())) {
      firstTriesLost++;
    }
    count(event);
  }

  /** Counts an event, with whether its first packet was acknowledged, if that try was seen. */
  public void add(ConnectionEvent event, Optional<Boolean> firstAcknowledged) {
    eventsWithoutFirstTry += firstAcknowledged.isEmpty() ? 1 : 0;
    firstTriesLost += firstAcknowledged.orElse(true) ? 0 : 1;
    count(event);
  }

  private void count(ConnectionEvent event) {
    returnAt(event.timeMicros());
    if (isLinkLost) {
      reach(event.timeMicros());
      isLinkLost = false;
    }
    long nowMicros = event.timeMicros() - absentMicros;
    if (events++ == 0) {
      firstMicros = nowMicros;
    }
    transmitted += event.transmitted();
    acknowledged += event.acknowledged();
    downtime.add(event, nowMicros);
    maps.add(event.activeMap(), events - 1, nowMicros);
    if (event.acknowledged() > 0 || event.transmitted() == 0) {
      outageMicros = 0;
    } else {
      // What happened in a gap is unknown, so an outage is not counted across one.
      boolean afterGap = nowMicros - lastMicros > intervalMicros;
      outageMicros = (afterGap ? 0 : outageMicros) + intervalMicros;
      longestOutageMicros = Math.max(longestOutageMicros, outageMicros);
    }
    lastMicros = nowMicros;
  }

  /** Notes that an end has hung up. The time until the next connection counts for nothing. */
  public void hangUp(long timeMicros) {
    reach(timeMicros);
    isLinkLost = false;
    isAbsent = events > 0;
    outageMicros = 0;
  }

  /** Notes that the link has ended unasked. It is down until its next packet. */
  public void loseLink() {
    isLinkLost = events > 0;
    if (isLinkLost) {
      downtime.disconnect(endMicros());
    }
  }

  /** Counts a drop of a real link, which has no events until it has reconnected. */
  public void drop(DropCause cause) {
    causes.add(cause);
    drops++;
    if (events > 0) {
      downtime.drop(endMicros(), 0, 0);
    }
    loseLink();
  }

  /**
   * Counts a drop of a simulated link that goes on, and charges it what a real link would lose: the
   * silence, or the supervision timeout after a passed instant, and then the time to reconnect.
   *
   * @return false if the link is still down from an earlier drop, so that this is none
   */
  public boolean chargeDrop(DropCause cause, Duration supervisionTimeout) {
    causes.add(cause);
    if (downtime.isDown()) {
      return false;
    }
    drops++;
    long waitMicros = cause == DropCause.INSTANT_PASSED ? Durations.micros(supervisionTimeout) : 0;
    downtime.drop(endMicros(), waitMicros, RECONNECT_MICROS);
    return true;
  }

  /** Notes how far link time has come. While the link is down, that is known to be an outage. */
  public void reach(long timeMicros) {
    long passedMicros = timeMicros - absentMicros - endMicros();
    if (isLinkLost && passedMicros > 0) {
      outageMicros += passedMicros;
      longestOutageMicros = Math.max(longestOutageMicros, outageMicros);
      lastMicros += passedMicros;
    }
  }

  /** Counts an event that the radio was too busy for. It is no loss, but it prolongs an outage. */
  public void skip() {
    skipped++;
    if (events > 0 && !isLinkLost) {
      lastMicros += intervalMicros;
      outageMicros += outageMicros > 0 ? intervalMicros : 0;
      longestOutageMicros = Math.max(longestOutageMicros, outageMicros);
    }
  }

  /** Notes that the link was one of several on a radio whose skipped events are known. */
  public void shareRadio() {
    sharesRadio = true;
  }

  /** Notes an event beside other links, and whether its channel is in the map against its wish. */
  public void addShared(boolean isOverruled) {
    sharesMap = true;
    overruled += isOverruled ? 1 : 0;
  }

  public void addUpdate() {
    updates++;
  }

  /** Counts a wanted map that broke the mask or the floor. */
  public void addCorrection() {
    corrections++;
  }

  /** In a replay, the events whose loss rests on no nearby sample. */
  public void setGuessedEvents(long count) {
    guessedEvents = Optional.of(count);
  }

  public void setPackets(PacketCounts counts) {
    packets = Optional.of(counts);
  }

  /**
   * The time that rates are taken over, where a recording's clock tells it better than its events.
   */
  public void setLength(Duration recorded) {
    length = Optional.of(recorded);
  }

  /** Every metric that the counts define. */
  public Map<Metric, Double> metrics() {
    return Metric.defined(metric -> metric.of(this));
  }

  Optional<Long> skipped() {
    return sharesRadio ? Optional.of(skipped) : Optional.empty();
  }

  Optional<Long> overruled() {
    return sharesMap ? Optional.of(overruled) : Optional.empty();
  }

  public long updates() {
    return updates;
  }

  long corrections() {
    return corrections;
  }

  /** Also those that came while the link was down, and so were no drop. */
  long count(DropCause cause) {
    return causes.count(cause);
  }

  Optional<Long> guessedEvents() {
    return guessedEvents;
  }

  Optional<PacketCounts> packets() {
    return packets;
  }

  long lengthMicros() {
    return length.map(Durations::micros).orElseGet(this::spanMicros);
  }

  public long events() {
    return events;
  }

  long transmitted() {
    return transmitted;
  }

  long acknowledged() {
    return acknowledged;
  }

  long firstTries() {
    return events - eventsWithoutFirstTry;
  }

  long firstTriesLost() {
    return firstTriesLost;
  }

  public boolean isDown() {
    return downtime.isDown();
  }

  long drops() {
    return drops;
  }

  long downMicros() {
    return downtime.micros(endMicros());
  }

  long transmittedWhileUp() {
    return transmitted - downtime.transmitted();
  }

  long acknowledgedWhileUp() {
    return acknowledged - downtime.acknowledged();
  }

  long longestOutageMicros() {
    return longestOutageMicros;
  }

  /** From the first event to the end of the last. */
  long spanMicros() {
    return endMicros() - firstMicros;
  }

  public MapUsage usage() {
    return maps.usage(events, endMicros());
  }

  /** Ends an absence, for a connection that has reported or been lost. */
  public void returnAt(long timeMicros) {
    if (isAbsent) {
      absentMicros = timeMicros - endMicros();
      isAbsent = false;
    }
  }

  private long endMicros() {
    return lastMicros + intervalMicros;
  }
}
