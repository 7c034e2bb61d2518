package dev.afh.runtime.export;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.Classification;
import dev.afh.firmware.host.LinkTracker;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * The tracker, the classification and the central of a live command, on the caller's thread. It
 * writes all that they are given and decide into a test vector, for afh_central.c to repeat. A
 * link's handle is its index in the C.
 */
final class RecordedHost implements MapPort {
  private final VectorWriter vector;
  private final ChannelMap allowed;
  private final boolean obeysHci;
  private final Classification classification;
  private final LinkTracker tracker;
  private final Central central;
  private final PolicyCalls calls;
  private final Deque<LinkEvent> queue = new ArrayDeque<>();
  private final Map<String, ChannelMap> chosen = new HashMap<>();
  private boolean mustReturn;

  // The C has no clock but its reports and the idle time that it is told. So the tracker's clock
  // counts that idle time, and the classification's also the link time between reports.
  private long idleMicros;
  private long reportedMicros;

  /** By peer, its last report, unless a map has been sent since at the report of another. */
  private final Map<String, Mark> marks = new HashMap<>();

  private record Mark(long eventMicros, long reportedMicros) {}

  RecordedHost(
      VectorWriter vector,
      LinkSettings link,
      Function<LinkContext, ChannelSelector> policy,
      long seed,
      PolicyCalls calls) {
    this.vector = vector;
    this.calls = calls;
    allowed = link.allowedChannels();
    obeysHci = link.minUpdateSpacing().compareTo(Classification.SPACING) >= 0;
    classification =
        new Classification(() -> TimeUnit.MICROSECONDS.toNanos(idleMicros + reportedMicros));
    tracker =
        new LinkTracker(
            PortContext.quiet(
                Nordic.VENDOR, () -> TimeUnit.MICROSECONDS.toNanos(idleMicros), this::enqueue),
            classification,
            link.retention());
    central =
        new Central(
            link, this, context -> vector.connect(policy, context, this::show), seed, calls);
    update(allowed);
    answer(true);
  }

  void waitForAll() {
    vector.write('w');
    tracker.setWaitsForAll(true);
  }

  void connect(int link, Duration interval, int latency) {
    vector.select(link);
    give(
        new Event.ConnectionComplete(Status.SUCCESS, link, address(link), interval, latency, true));
  }

  void updateConnection(int link, Duration interval, int latency) {
    vector.select(link);
    vector.write('p', Durations.micros(interval), latency);
    give(
        new Event.ParameterChange(
            Status.SUCCESS, link, Optional.of(interval), OptionalInt.empty(), latency));
  }

  void subrate(int link, int factor, int latency) {
    vector.select(link);
    vector.write('u', factor, latency);
    give(
        new Event.ParameterChange(
            Status.SUCCESS, link, Optional.empty(), OptionalInt.of(factor), latency));
  }

  /** Firmware need not tell the C of a drop, which then learns of it from the next link. */
  void disconnect(int link, int reason, boolean tellsTheC) {
    vector.select(link);
    if (tellsTheC) {
      vector.write('d', reason);
    }
    give(new Event.DisconnectionComplete(Status.SUCCESS, link, reason));
    marks.remove(address(link).toString());
    checkRetention();
  }

  void survey(List<Integer> energyDbm) {
    give(new Event.SurveyReport(energyDbm));
  }

  /** {@code takesMap} says how the controller answers, if a map is sent. */
  void report(Event.QosReport report, boolean takesMap) {
    calls.heartbeat();
    vector.select(report.handle());
    give(report);
    String peer = address(report.handle()).toString();
    ChannelMap update = answer(takesMap);
    if (!update.equals(ChannelMap.NONE)) {
      marks.keySet().retainAll(Set.of(peer));
      marks.replaceAll((same, mark) -> new Mark(mark.eventMicros, reportedMicros));
    }
    vector.writeEvent(
        'q',
        report.counter(),
        report.channel(),
        report.crcOk(),
        report.crcErrors(),
        report.naks().orElse(0),
        report.rxTimeout(),
        chosen.getOrDefault(peer, allowed),
        update,
        takesMap);
  }

  /** Lets time pass while no connection reports. */
  void idle(long micros, boolean takesMap) {
    idleMicros += micros;
    checkRetention();
    vector.write('i', micros, answer(takesMap), takesMap);
  }

  @Override
  public ChannelMap sentMap() {
    return Objects.requireNonNullElseGet(classification.inFlight(), classification::accepted);
  }

  @Override
  public boolean canUpdate() {
    return !mustReturn && classification.isFree() && !tracker.isUpdating();
  }

  @Override
  public void update(ChannelMap map) {
    classification.claim(map);
  }

  @Override
  public long presentMicros(long eventMicros) {
    return Math.max(eventMicros, tracker.timeMicros());
  }

  private void checkRetention() {
    mustReturn |= tracker.mustReturn() && !sentMap().equals(allowed);
  }

  private static Address address(int link) {
    return Address.parse("C0:00:00:00:00:" + HexFormat.of().toHexDigits((byte) (link + 1)));
  }

  private ChannelMap show(ChannelSelector selector, ConnectionEvent event) {
    ChannelMap map = selector.onEvent(event);
    chosen.put(central.currentPeer().orElseThrow().name(), map);
    return map;
  }

  private void enqueue(LinkEvent event) {
    if (event instanceof LinkEvent.Report report) {
      long micros = report.event().timeMicros();
      Mark last = marks.get(report.peer());
      if (last != null) {
        reportedMicros = Math.max(reportedMicros, last.reportedMicros + micros - last.eventMicros);
      }
      marks.put(report.peer(), new Mark(micros, reportedMicros));
    }
    queue.add(event);
  }

  private void give(Event event) {
    tracker.onEvent(event);
    while (!queue.isEmpty()) {
      central.accept(queue.remove());
    }
  }

  /** Answers the map that is due to be sent, and returns it; {@link ChannelMap#NONE} for none. */
  private ChannelMap answer(boolean takesMap) {
    if (mustReturn && !tracker.isUpdating()) {
      update(allowed);
    }
    ChannelMap map = classification.inFlight();
    if (map == null) {
      return ChannelMap.NONE;
    }
    give(
        new Event.CommandResult(
            Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code(),
            takesMap ? Status.SUCCESS : Status.INVALID_PARAMETERS,
            new Fields(new byte[0], 0)));
    mustReturn &= !takesMap;
    // An export with less spacing runs inside a controller, where HCI's is no obstacle.
    reportedMicros += obeysHci ? 0 : Durations.micros(Classification.SPACING);
    return map;
  }
}
