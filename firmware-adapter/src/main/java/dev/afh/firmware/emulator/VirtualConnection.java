package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.link.SimulatedLink;
import dev.afh.link.Supervision;
import java.util.EnumSet;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One connection of the virtual board. Unlike a simulated link, it drops where a real one would.
 */
final class VirtualConnection {
  /** New parameters wait so many events for their instant. */
  private static final int UPDATE_EVENTS = 6;

  private final int handle;
  private final Address peer;
  private final Airtime airtime;
  private final EventWriter events;
  private final VirtualBoard.Log log;
  private final VirtualPeripheral peripheral;
  private final PacketQueue buffers;
  private final Supervision supervision = new Supervision(false);
  private final Set<Question> questions = EnumSet.noneOf(Question.class);
  private RequestedParameters parameters;
  private SimulatedLink link;
  private @Nullable RequestedParameters nextParameters;
  private long parametersInstant;
  private long counter;
  private int completedPackets;
  private long dueMicros;
  private long linkStartMicros;
  private boolean hasHeard;
  private boolean hasPassedInstant;
  private boolean isTerminating;

  /** What the host can ask of the peripheral's Link Layer. */
  enum Question {
    FEATURES,
    VERSION
  }

  VirtualConnection(
      int handle,
      Address peer,
      String name,
      RequestedParameters parameters,
      ChannelMap map,
      Airtime airtime,
      EventWriter events,
      VirtualBoard.Log log,
      long nowMicros) {
    this.handle = handle;
    this.peer = peer;
    this.parameters = parameters;
    this.airtime = airtime;
    this.events = events;
    this.log = log;
    dueMicros = nowMicros;

    peripheral =
        new VirtualPeripheral(
            name,
            handle,
            nowMicros,
            events.hostBuffers(),
            problem -> log.complain(peer + ": " + problem));
    buffers = new PacketQueue(peripheral::receive, () -> completedPackets++);
    link = open(map);
  }

  /** Runs or skips the event that is due, and returns whether the connection lives on. */
  boolean runEvent(ChannelMap classification) {
    if (isTerminating) {
      return end(Status.LOCAL_HOST_TERMINATED);
    }
    if (nextParameters != null && counter == parametersInstant) {
      parameters = nextParameters;
      nextParameters = null;
      long nowMicros = dueMicros;
      link = open(link.sentMap());
      events.connectionUpdateComplete(handle, parameters);
      if (dueMicros > nowMicros) {
        return true;
      }
    }
    OptionalLong breakMicros = airtime.claim(this, dueMicros);
    if (breakMicros.isPresent()) {
      if (link.canUpdate() && !classification.equals(link.sentMap())) {
        link.update(classification);
      }
      peripheral.prepare(dueMicros);
      link.step(breakMicros.getAsLong() - linkStartMicros);
    } else {
      link.skip();
      counter++;
      hasHeard = false;
    }
    if (hasPassedInstant) {
      return end(Status.INSTANT_PASSED);
    }
    if (hasHeard && questions.remove(Question.FEATURES)) {
      events.remoteFeatures(handle);
    } else if (hasHeard && questions.remove(Question.VERSION)) {
      events.remoteVersion(handle);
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

  /** Also moves the next event to the link's place. */
  private SimulatedLink open(ChannelMap map) {
    dueMicros = airtime.place(this, parameters.intervalMicros(), dueMicros);
    linkStartMicros = dueMicros;
    SimulatedLink opened = airtime.connect(peer, dueMicros, parameters.intervalMicros(), map);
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

  /** The answer comes in the next event that gets through. */
  void ask(Question question) {
    questions.add(question);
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
    airtime.release(this);
    events.disconnectionComplete(handle, reason);
    log.note(peer + " is disconnected (" + Status.describe(reason) + ")");
    return false;
  }
}
