package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Event;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.ConnectionTiming;
import dev.afh.link.LinkEvent;
import dev.afh.link.PeripheralSilence;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection, as its QoS reports show it: the unwrapped counter, link time and the active map.
 */
public final class TrackedLink {
  /** A counter this little behind the last is a stale report, not a gap of nearly 65,536. */
  private static final int STALE_EVENTS = 64;

  /**
   * A byte lost on the wire can make any counter, so a longer step is accepted once the next report
   * confirms it.
   */
  private static final int TRUSTED_STEP = 16;

  /** A report less than this far beyond a held one continues from it. */
  private static final int CONFIRMING_STEP = 256;

  private final String peer;
  private final int handle;
  private final Runnable onMalformed;
  private final boolean isCentral;
  private final ActiveMap active;
  private final PeripheralSilence silence = new PeripheralSilence();
  private long intervalMicros;
  private int latency;
  private int subrateFactor = 1;
  private long counter = -1;
  private long timeMicros;
  private long lagMicros;
  private int lastReportedCounter;
  private long reportedEvents;
  private long intactEvents;

  /** Whether all rests on a first report that is far from the counter 0 of a new connection. */
  private boolean isStartUnconfirmed;

  private Event.@Nullable QosReport held;

  /** Calls {@code onMalformed} for each report whose counter turns out to be wrong. */
  public TrackedLink(Event.ConnectionComplete connection, ChannelMap map, Runnable onMalformed) {
    this.onMalformed = onMalformed;
    peer = connection.peer().toString();
    handle = connection.handle();
    isCentral = connection.isCentral();
    // A peripheral hops on its peer's map, which no event tells.
    active = new ActiveMap(isCentral ? map : ChannelMap.NONE);
    intervalMicros = Durations.micros(connection.interval());
    latency = connection.latency();
  }

  public String peer() {
    return peer;
  }

  int handle() {
    return handle;
  }

  public long intervalMicros() {
    return intervalMicros;
  }

  public ConnectionParameters parameters() {
    return new ConnectionParameters(Durations.ofMicros(intervalMicros), latency, subrateFactor);
  }

  /** Whether the controller is this link's central, and so decides its map. */
  public boolean isCentral() {
    return isCentral;
  }

  /** What has been received, which is all that the reports of a peripheral tell. */
  String reception() {
    return String.format(
        Locale.ROOT,
        "a packet arrived intact in %,d of %,d reported events",
        intactEvents,
        reportedEvents);
  }

  /** Follows a change that has succeeded. */
  public void change(Event.ParameterChange change) {
    long newMicros = change.interval().map(Durations::micros).orElse(intervalMicros);
    // An update to another interval ends subrating (Core Specification, Vol 6, Part B, 5.1.1).
    subrateFactor = change.subrateFactor().orElse(newMicros == intervalMicros ? subrateFactor : 1);
    intervalMicros = newMicros;
    latency = change.latency();
    silence.restart();
  }

  /** Notes a classification that the controller has accepted, for this link alone or for more. */
  void expect(ChannelMap map, boolean isShared) {
    if (isCentral) {
      active.expect(map, counter, latency, subrateFactor, isShared);
    }
  }

  /** Whether it has yet to reach the map last sent. */
  public boolean isUpdating() {
    return active.isUpdating();
  }

  /**
   * The reports that this one settles, in link time: none if it repeats an earlier one or is held
   * back for its long step, and two if it confirms the one held back.
   *
   * @param start gives the link time of the connection's first report
   */
  public List<LinkEvent.Report> track(Event.QosReport report, LongSupplier start) {
    if (counter < 0) {
      counter = report.counter() - 1L;
      timeMicros = start.getAsLong() - intervalMicros;
      LinkEvent.Report first = advance(report, 1);
      isStartUnconfirmed = report.counter() > TRUSTED_STEP;
      return List.of(first);
    }
    int step = distance(lastReportedCounter, report);
    if (step == 0 || step > ConnectionTiming.COUNTER_PERIOD - STALE_EVENTS) {
      return List.of();
    } else if (step <= TRUSTED_STEP * longestStep()) {
      discardHeld();
      return List.of(advance(report, step));
    }
    Event.QosReport earlier = held;
    int onward = earlier == null ? 0 : distance(earlier.counter(), report);
    if (earlier == null || onward == 0 || onward >= CONFIRMING_STEP + longestStep()) {
      discardHeld();
      held = report;
      return List.of();
    }
    held = null;
    if (isStartUnconfirmed) {
      // Two reports agree against the first, so there was no gap.
      onMalformed.run();
    }
    int gap = isStartUnconfirmed ? 1 : distance(lastReportedCounter, earlier);
    return List.of(advance(earlier, gap), advance(report, onward));
  }

  /**
   * The central's link time at this link's latest report. A link starts from the last report of
   * another, which may be an interval old, and the others' later reports show by how much it lags.
   *
   * @param latestMicros the central's link time before that report
   * @param mostLag bounds the lag, so that reports out of order cannot push the time on and on
   */
  long centralMicros(long latestMicros, LongSupplier mostLag) {
    if (latestMicros - timeMicros > lagMicros) {
      lagMicros = Math.max(lagMicros, Math.min(latestMicros - timeMicros, mostLag.getAsLong()));
    }
    return Math.max(latestMicros, timeMicros + lagMicros);
  }

  /** Gives up on a report that nothing has confirmed, as when the connection ends. */
  public void discardHeld() {
    if (held != null) {
      held = null;
      onMalformed.run();
    }
  }

  /** The step between two reports where none is missing. A sleeping peripheral reports nothing. */
  private int longestStep() {
    return Math.min(
        subrateFactor * (isCentral ? 1 : latency + 1), ConnectionTiming.MAX_SUBRATE_FACTOR);
  }

  private static int distance(int fromCounter, Event.QosReport report) {
    return Math.floorMod(report.counter() - fromCounter, ConnectionTiming.COUNTER_PERIOD);
  }

  private LinkEvent.Report advance(Event.QosReport report, int step) {
    isStartUnconfirmed = false;
    lastReportedCounter = report.counter();
    counter += step;
    reportedEvents++;
    intactEvents += report.crcOk() > 0 ? 1 : 0;
    timeMicros += step * intervalMicros;

    int missed = (step - 1) / longestStep();
    if (missed > 0) {
      silence.restart();
    }
    boolean maySleep =
        isCentral && silence.mayBeSleep(report.crcOk() + report.crcErrors() == 0, latency);
    ConnectionEvent event =
        new ConnectionEvent(
            report.channel(),
            timeMicros,
            maySleep ? 0 : report.transmitted(),
            report.acknowledged(),
            active.at(counter, report.channel()),
            OptionalInt.of(report.crcErrors()),
            Optional.of(report.rxTimeout() && !maySleep),
            OptionalInt.empty());
    return new LinkEvent.Report(peer, counter, missed, Durations.ofMicros(intervalMicros), event);
  }
}
