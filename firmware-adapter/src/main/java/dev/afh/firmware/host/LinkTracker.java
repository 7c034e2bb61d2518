package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Status;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Turns the controller's events into {@link LinkEvent}s, on the reading thread, and keeps link
 * time.
 */
public final class LinkTracker {
  private final Consumer<LinkEvent> listener;
  private final Consumer<BoardMessage> messages;
  private final Classification classification;
  private final Map<Integer, TrackedLink> links = new HashMap<>();
  private final Set<String> noticed = new HashSet<>();

  /** The link time of the latest report, or -1 before the first. */
  private long latestMicros = -1;

  private long latestNanos;
  private long quietSinceNanos;

  /** Whether a link that is up has reported. Otherwise link time follows the wall clock. */
  private boolean isTicking;

  private long malformedEvents;
  private long excessNaks;

  public LinkTracker(
      Consumer<LinkEvent> listener,
      Consumer<BoardMessage> messages,
      Classification classification) {
    this.listener = listener;
    this.messages = messages;
    this.classification = classification;
  }

  public synchronized void onEvent(Event event) {
    if (event instanceof Event.QosReport report) {
      onReport(report);
    } else if (event instanceof Event.SurveyReport survey && isTicking) {
      listener.accept(
          new LinkEvent.Survey(
              new EnergySurvey(
                  latestMicros,
                  survey.energyDbm().stream().mapToInt(Integer::intValue).toArray())));
    } else if (event instanceof Event.CommandResult result
        && result.opcode() == Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code()) {
      onClassified(result.status());
    } else if (event instanceof Event.ConnectionComplete connection
        && connection.status() == Status.SUCCESS) {
      quietSinceNanos = links.isEmpty() ? System.nanoTime() : quietSinceNanos;
      links.put(
          connection.handle(),
          new TrackedLink(connection, classification.accepted(), () -> malformedEvents++));
      listener.accept(
          new LinkEvent.Connected(
              connection.peer().toString(),
              new ConnectionParameters(connection.interval(), connection.latency())));
      noticeLatency(connection.latency());
    } else if (event instanceof Event.ParameterChange update && update.status() == Status.SUCCESS) {
      onUpdated(update);
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      drop(end.handle(), dropCause(end.reason()));
    } else if (event instanceof Event.Malformed) {
      malformedEvents++;
    }
  }

  /** The board has gone, and its links with it. */
  public synchronized void dropAll() {
    List.copyOf(links.keySet()).forEach(handle -> drop(handle, Optional.empty()));
  }

  /** Link time: 0 at the first report. While no link is up, it follows the wall clock. */
  public synchronized long timeMicros() {
    return latestMicros < 0
        ? 0
        : latestMicros
            + (isTicking ? 0 : TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - latestNanos));
  }

  /** Some controllers lose a map that is given while the last is on its way to its instant. */
  public synchronized boolean isUpdating() {
    return links.values().stream().anyMatch(TrackedLink::isUpdating);
  }

  public synchronized boolean hasLinks() {
    return !links.isEmpty();
  }

  synchronized boolean hasEverReported() {
    return latestMicros >= 0;
  }

  /** Whether links are up and nothing has been reported for far longer than their interval. */
  public synchronized boolean isSilent() {
    long longestInterval =
        links.values().stream()
            .mapToLong(link -> Durations.micros(link.parameters().subratedInterval()))
            .max()
            .orElse(0);
    return hasLinks()
        && TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - quietSinceNanos)
            > 5_000_000 + 6 * longestInterval;
  }

  public synchronized long malformedEvents() {
    return malformedEvents;
  }

  public synchronized long excessNaks() {
    return excessNaks;
  }

  /** Gives a notice, unless it has been given before. */
  public synchronized void noticeOnce(String message) {
    if (noticed.size() < 100 && noticed.add(message)) {
      messages.accept(new BoardMessage.Warning(message));
    }
  }

  private void onReport(Event.QosReport raw) {
    TrackedLink link = links.get(raw.handle());
    if (link == null) {
      return;
    }
    long now = System.nanoTime();
    List<LinkEvent.Report> reports =
        link.track(
            raw,
            () ->
                isTicking || latestMicros < 0
                    ? timeMicros()
                    : Math.max(timeMicros(), latestMicros + link.intervalMicros()));
    if (reports.isEmpty()) {
      return;
    }
    if (raw.naks().isEmpty()) {
      noticeOnce(
          "this firmware's reports do not count NAKs, so its PDR is an upper bound; nRF Connect SDK 2.0 and later count them");
    }
    excessNaks += raw.naks().orElse(0) > raw.crcOk() ? 1 : 0;
    latestNanos = now;
    quietSinceNanos = now;
    isTicking = true;
    for (LinkEvent.Report report : reports) {
      latestMicros = Math.max(latestMicros, report.event().timeMicros());
      // Link time moves with the link that leads, so at another's report it is up to an event old.
      classification.reach(latestMicros, links.size() > 1 ? link.intervalMicros() : 0);
      listener.accept(report);
    }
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
      links.values().forEach(link -> link.expect(map));
      listener.accept(new LinkEvent.MapAccepted(map));
    }
    classification.answer(status == Status.SUCCESS);
  }

  private void onUpdated(Event.ParameterChange update) {
    TrackedLink link = links.get(update.handle());
    if (link != null) {
      link.change(update);
      listener.accept(new LinkEvent.ParametersChanged(link.peer(), link.parameters()));
      noticeLatency(update.latency());
    }
  }

  private void noticeLatency(int latency) {
    if (latency > 0) {
      noticeOnce(
          "a link has peripheral latency, so its silence counts as loss only where the peripheral was due to wake, and its PDR is an upper bound");
    }
  }

  private static Optional<DropCause> dropCause(int reason) {
    return switch (reason) {
      case Status.CONNECTION_TIMEOUT -> Optional.of(DropCause.SUPERVISION_TIMEOUT);
      case Status.INSTANT_PASSED -> Optional.of(DropCause.INSTANT_PASSED);
      default -> Optional.empty();
    };
  }

  private void drop(int handle, Optional<DropCause> cause) {
    TrackedLink link = links.remove(handle);
    if (link != null) {
      link.discardHeld();
      isTicking &= hasLinks();
      listener.accept(new LinkEvent.Disconnected(link.peer(), cause));
    }
  }
}
