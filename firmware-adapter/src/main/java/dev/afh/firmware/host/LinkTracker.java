package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.hci.Vendor;
import dev.afh.link.LinkEvent;
import dev.afh.link.Retention;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Turns the controller's events into {@link LinkEvent}s, on the caller's thread, and keeps link
 * time. A link on which the controller is the peripheral has no say in its map, and is only
 * watched.
 */
public final class LinkTracker {
  /** A fault that returns after this long is news again. */
  public static final Duration NOTICE_MEMORY = Duration.ofHours(1);

  private static final Duration SILENCE_TIMEOUT = Duration.ofSeconds(5);

  private final PortContext context;
  private final Consumer<LinkEvent> events;
  private final Classification classification;
  private final ConnectionTable table;
  private Duration rememberFor;
  private Retention retention = Retention.NONE;

  /** The links on which the controller is the central. */
  private final List<TrackedLink> links = new ArrayList<>();

  /** When each notice counts as new again. */
  private final Map<String, Deadline> noticed = new HashMap<>();

  /** The link time of the latest report, or -1 before the first. */
  private long latestMicros = -1;

  private long latestNanos;
  private long quietSinceNanos;

  /** Whether a link that is up has reported. Otherwise link time follows the wall clock. */
  private boolean isTicking;

  private boolean hasNotedLatency;
  private boolean waitsForAll;

  public LinkTracker(PortContext context, Classification classification, Duration rememberFor) {
    this.context = context;
    this.rememberFor = rememberFor;
    events = context.events();
    this.classification = classification;
    table = new ConnectionTable(classification::accepted, new Changes());
  }

  public Classification classification() {
    return classification;
  }

  public synchronized void onEvent(Event event) {
    if (event instanceof Event.QosReport report) {
      onReport(report);
    } else if (event instanceof Event.SurveyReport survey && isTicking) {
      events.accept(
          new LinkEvent.Survey(
              new EnergySurvey(
                  latestMicros,
                  survey.energyDbm().stream().mapToInt(Integer::intValue).toArray())));
    } else if (event instanceof Event.CommandResult result
        && result.opcode() == Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code()) {
      onClassified(result.status());
    } else if (event instanceof Event.Malformed) {
      context.faults().malformedEvents().incrementAndGet();
    } else {
      table.onEvent(event);
    }
  }

  /** The controller has been reset or lost, which ends every link without an event. */
  public synchronized void dropAll() {
    table.endIf(link -> true);
  }

  /** Sums up the links that are only watched. */
  public synchronized void stopWatching() {
    table.endIf(link -> !link.isCentral());
  }

  /** Link time: 0 at the first report. While no link is up, it follows the wall clock. */
  public synchronized long timeMicros() {
    if (latestMicros < 0) {
      return 0;
    }
    return latestMicros + (isTicking ? 0 : (context.clock().nanos() - latestNanos) / 1000);
  }

  /**
   * Lets the slowest link set the pace of maps. Zephyr's own controller needs that, as it queues
   * every map for every link until it has no room for any other procedure.
   */
  public synchronized void setWaitsForAll(boolean waits) {
    waitsForAll = waits;
  }

  /**
   * Whether the link that sets the pace, by default the quickest, has yet to reach the last map.
   */
  public synchronized boolean isUpdating() {
    return waitsForAll
        ? isAnyLinkUpdating()
        : hasLinks() && links.stream().allMatch(TrackedLink::isUpdating);
  }

  /** Some controllers lose a map that is given while the last is on its way to its instant. */
  public synchronized boolean isAnyLinkUpdating() {
    return links.stream().anyMatch(TrackedLink::isUpdating);
  }

  /** Whether a second has passed since the last map, and a link has reached that map. */
  public synchronized boolean canUpdate() {
    return classification.isFree() && hasLinks() && !isUpdating();
  }

  public synchronized boolean hasLinks() {
    return !links.isEmpty();
  }

  /** Whether the controller is to be on the allowed channels, as nothing calls for another map. */
  public synchronized boolean mustReturn() {
    return !hasLinks() && !retention.holdsAt(timeMicros());
  }

  /** That of the oldest link, if there is any. */
  public synchronized Optional<Integer> anyHandle() {
    return links.stream().findFirst().map(TrackedLink::handle);
  }

  /** From now on, no map outlives the last link. */
  public synchronized void stopRemembering() {
    rememberFor = Duration.ZERO;
    retention = Retention.NONE;
  }

  synchronized boolean hasEverReported() {
    return latestMicros >= 0;
  }

  /** Whether links are up and nothing has been reported for far longer than their interval. */
  public synchronized boolean isSilent() {
    return hasLinks()
        && TimeUnit.NANOSECONDS.toMicros(context.timeouts().nanos() - quietSinceNanos)
            > Durations.micros(SILENCE_TIMEOUT) + 6 * longestIntervalMicros();
  }

  /** Gives a notice, unless its cause was already there within the last hour. */
  public synchronized void noticeOnce(String message) {
    noticed.values().removeIf(Deadline::hasPassed);
    if (noticed.put(message, context.timeouts().after(NOTICE_MEMORY)) == null) {
      context.warn(message);
    }
  }

  private void onReport(Event.QosReport raw) {
    TrackedLink link = table.get(raw.handle());
    if (link == null) {
      return;
    }
    List<LinkEvent.Report> reports =
        link.track(
            raw,
            () ->
                isTicking || latestMicros < 0
                    ? timeMicros()
                    : Math.max(timeMicros(), latestMicros + link.intervalMicros()));
    if (reports.isEmpty() || !link.isCentral()) {
      return;
    }
    if (raw.naks().isEmpty()) {
      noticeOnce(
          "this firmware's reports do not count NAKs, so its PDR is an upper bound; "
              + context.vendor().remedy(Vendor.Fault.NO_NAK_COUNTS));
    }
    if (raw.naks().orElse(0) > raw.crcOk()) {
      context.faults().excessNaks().incrementAndGet();
    }
    latestNanos = context.clock().nanos();
    quietSinceNanos = context.timeouts().nanos();
    isTicking = true;
    latestMicros = link.centralMicros(latestMicros, this::longestIntervalMicros);
    for (LinkEvent.Report report : reports) {
      classification.reach(link.peer(), report.event().timeMicros());
      events.accept(report);
    }
  }

  private long longestIntervalMicros() {
    return links.stream()
        .mapToLong(link -> Durations.micros(link.parameters().subratedInterval()))
        .max()
        .orElse(0);
  }

  private void onClassified(int status) {
    ChannelMap map = classification.inFlight();
    if (map == null) {
      return;
    }
    if (status != Status.SUCCESS) {
      noticeOnce(
          "the controller refused a map ("
              + Status.describe(status)
              + "); it keeps the last one, and afh tries again each second");
    } else if (!map.equals(classification.accepted())) {
      table.expect(map);
      events.accept(new LinkEvent.MapAccepted(map));
    }
    classification.answer(status == Status.SUCCESS);
  }

  /** It is no warning, as some hosts ask for latency by default. */
  private void noticeLatency(int latency) {
    if (latency > 0 && !hasNotedLatency) {
      hasNotedLatency = true;
      context.note(
          "a link has peripheral latency, so its silence counts as loss only where the peripheral was due to wake, and its PDR is an upper bound");
    }
  }

  private final class Changes implements ConnectionTable.Listener {
    @Override
    public void onMalformedReport() {
      context.faults().malformedEvents().incrementAndGet();
    }

    @Override
    public void onConnected(TrackedLink link) {
      if (!link.isCentral()) {
        context.note(
            link.peer() + " has connected as the central and decides the map, so afh only watches");
        return;
      }
      // Results are kept by address, so only the newest link to one is followed.
      table.endIf(other -> links.contains(other) && other.peer().equals(link.peer()));
      if (links.isEmpty()) {
        quietSinceNanos = context.timeouts().nanos();
      }
      links.add(link);
      events.accept(new LinkEvent.Connected(link.peer(), link.parameters()));
      noticeLatency(link.parameters().peripheralLatency());
    }

    @Override
    public void onChanged(TrackedLink link) {
      if (link.isCentral()) {
        events.accept(new LinkEvent.ParametersChanged(link.peer(), link.parameters()));
        noticeLatency(link.parameters().peripheralLatency());
      }
    }

    @Override
    public void onEnded(TrackedLink link, LinkEvent.Disconnected end) {
      if (links.remove(link)) {
        classification.forget(link.peer());
        isTicking &= hasLinks();
        retention = Retention.after(end, timeMicros(), rememberFor);
        events.accept(end);
      } else {
        context.note("watched " + link.peer() + ": " + link.reception());
      }
    }
  }
}
