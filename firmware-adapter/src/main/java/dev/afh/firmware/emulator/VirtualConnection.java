package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.link.SimulatedLink;
import dev.afh.link.Supervision;
import java.time.Duration;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One connection of the virtual board. Unlike a simulated link, it drops where a real one would.
 */
final class VirtualConnection {
  /** New parameters wait so many events for their instant. */
  private static final int UPDATE_EVENTS = 6;

  private final int handle;
  private final Address peer;
  private final BiFunction<Duration, ChannelMap, SimulatedLink> hopping;
  private final EventWriter events;
  private final VirtualBoard.Log log;
  private final VirtualPeripheral peripheral;
  private final PacketQueue buffers;
  private final Supervision supervision = new Supervision(false);
  private RequestedParameters parameters;
  private SimulatedLink link;
  private @Nullable RequestedParameters nextParameters;
  private long parametersInstant;
  private long counter;
  private int completedPackets;
  private long dueMicros;
  private boolean hasHeard;
  private boolean hasPassedInstant;
  private boolean isTerminating;

  VirtualConnection(
      int handle,
      Address peer,
      RequestedParameters parameters,
      ChannelMap map,
      BiFunction<Duration, ChannelMap, SimulatedLink> hopping,
      EventWriter events,
      VirtualBoard.Log log,
      long nowMicros) {
    this.handle = handle;
    this.peer = peer;
    this.parameters = parameters;
    this.hopping = hopping;
    this.events = events;
    this.log = log;
    dueMicros = nowMicros;

    peripheral =
        new VirtualPeripheral(
            BoardSettings.name(peer),
            handle,
            nowMicros,
            events::data,
            problem -> log.complain(peer + ": " + problem));
    buffers = new PacketQueue(peripheral::receive, () -> completedPackets++);
    link = open(map);
  }

  /** Runs the event that is due, and returns whether the connection lives on. */
  boolean runEvent(ChannelMap classification) {
    if (isTerminating) {
      return end(Status.LOCAL_HOST_TERMINATED);
    }
    if (nextParameters != null && counter == parametersInstant) {
      parameters = nextParameters;
      nextParameters = null;
      link = open(link.sentMap());
      events.connectionUpdateComplete(handle, parameters);
    }
    if (link.canUpdate() && !classification.equals(link.sentMap())) {
      link.update(classification);
    }
    peripheral.prepare(dueMicros);
    link.step();
    if (hasPassedInstant) {
      return end(Status.INSTANT_PASSED);
    }
    if (completedPackets > 0) {
      events.completedPackets(handle, completedPackets);
      completedPackets = 0;
    }
    if (peripheral.hasGivenUp(dueMicros)) {
      return end(Status.REMOTE_USER_TERMINATED);
    }
    dueMicros += parameters.intervalMicros();
    return supervision.survives(hasHeard, parameters.intervalMicros(), parameters.timeoutMicros())
        || end(
            supervision.isEstablished()
                ? Status.CONNECTION_TIMEOUT
                : Status.FAILED_TO_BE_ESTABLISHED);
  }

  private SimulatedLink open(ChannelMap map) {
    SimulatedLink opened = hopping.apply(Durations.ofMicros(parameters.intervalMicros()), map);
    opened.start(this::onLinkEvent);
    opened.carry(buffers, peripheral.queue());
    return opened;
  }

  /** The host's timeout is never longer than the simulated link's, so it is the one that counts. */
  private void onLinkEvent(LinkEvent event) {
    if (event instanceof LinkEvent.DropSurvived drop) {
      hasPassedInstant |= drop.cause() == DropCause.INSTANT_PASSED;
    } else if (event instanceof LinkEvent.Report report && !hasPassedInstant) {
      events.qosReport(handle, counter++, report.event());
      hasHeard = report.event().acknowledged() + EventWriter.naks(report.event()) > 0;
    }
  }

  void update(RequestedParameters wanted) {
    Refusal.disallowIf(nextParameters != null, "an update is under way");
    nextParameters = wanted;
    parametersInstant = counter + UPDATE_EVENTS;
  }

  void terminate() {
    Refusal.disallowIf(isTerminating, "it is disconnecting");
    isTerminating = true;
  }

  void queue(Packet data) {
    buffers.add(data);
  }

  int buffersUsed() {
    return buffers.size();
  }

  int handle() {
    return handle;
  }

  Address peer() {
    return peer;
  }

  long counter() {
    return counter;
  }

  long dueMicros() {
    return dueMicros;
  }

  ChannelMap sentMap() {
    return link.sentMap();
  }

  private boolean end(int reason) {
    events.disconnectionComplete(handle, reason);
    log.note(peer + " is disconnected (" + Status.describe(reason) + ")");
    return false;
  }
}
