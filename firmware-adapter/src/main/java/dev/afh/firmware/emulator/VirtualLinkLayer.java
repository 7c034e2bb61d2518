package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the virtual board does on the air, in order of time: scan, initiate, survey and connection
 * events.
 */
final class VirtualLinkLayer {
  /** What hci_uart is built with, and for how many links. */
  private static final int USUAL_BUFFERS = 3;

  private static final int USUAL_LINKS = 16;

  private static final long NEVER = Long.MAX_VALUE;

  private final List<String> names;
  private final List<Address> peripherals;
  private final Airtime airtime;
  private final EventWriter events;
  private final VirtualBoard.Log log;
  private final List<VirtualConnection> connections = new ArrayList<>();
  private final AcceptList acceptList = new AcceptList();
  private final Scanner scanner;
  private ChannelMap classification = ChannelMap.ALL;
  private @Nullable Initiation initiation;
  private long nowMicros;

  private long surveyDueMicros = NEVER;
  private long surveyIntervalMicros;
  private int lastHandle;

  /** An attempt to connect, to {@code peer} or else to any device on the accept list. */
  private record Initiation(
      Optional<Address> peer, RequestedParameters parameters, int status, long dueMicros) {}

  VirtualLinkLayer(
      List<String> names, Radio radio, EventWriter events, VirtualBoard.Log log, long nowMicros) {
    this.names = names;
    peripherals = IntStream.range(0, names.size()).mapToObj(BoardSettings::address).toList();
    airtime = new Airtime(radio);
    scanner = new Scanner(names, acceptList, events);
    this.events = events;
    this.log = log;
    this.nowMicros = nowMicros;
  }

  long nextDueMicros() {
    long due =
        Math.min(
            Math.min(scanner.dueMicros(), surveyDueMicros),
            initiation == null ? NEVER : initiation.dueMicros);
    for (VirtualConnection connection : connections) {
      due = Math.min(due, connection.dueMicros());
    }
    return due;
  }

  void advanceTo(long micros) {
    for (long due = nextDueMicros(); due <= micros; due = nextDueMicros()) {
      nowMicros = due;
      if (due == scanner.dueMicros()) {
        scanner.listen(advertisers());
      } else if (due == surveyDueMicros) {
        events.survey(airtime.survey(nowMicros));
        surveyDueMicros += surveyIntervalMicros;
      } else if (initiation != null && due == initiation.dueMicros) {
        complete(initiation);
      } else {
        connections.removeIf(
            connection ->
                connection.dueMicros() == nowMicros && !connection.runEvent(classification));
      }
    }
    nowMicros = micros;
  }

  /** With the usual few, many slow links would wait for their answers until they hang up. */
  int buffers() {
    return peripherals.size() > USUAL_LINKS ? peripherals.size() : USUAL_BUFFERS;
  }

  boolean hasConnections() {
    return !connections.isEmpty();
  }

  Scanner scanner() {
    return scanner;
  }

  boolean isInitiating() {
    return initiation != null;
  }

  AcceptList acceptListToChange() {
    Refusal.disallowIf(
        scanner.usesAcceptList() || (initiation != null && initiation.peer.isEmpty()),
        "the accept list is in use");
    return acceptList;
  }

  /** 0 turns the survey off. */
  void setSurveyInterval(long micros) {
    surveyIntervalMicros = micros;
    surveyDueMicros = micros == 0 ? NEVER : nowMicros + micros;
  }

  void update(VirtualConnection connection, RequestedParameters parameters) {
    airtime.check(connection.peer(), parameters);
    connection.update(parameters);
  }

  /** An attempt on a device that is not there stays pending until it is cancelled. */
  void initiate(Address peer, Address.Type type, RequestedParameters parameters) {
    if (isConnected(peer)) {
      throw new Refusal(Status.CONNECTION_ALREADY_EXISTS, peer + " is connected");
    }
    boolean isThere = type == Address.Type.RANDOM && peripherals.contains(peer);
    if (isThere) {
      airtime.check(peer, parameters);
    }
    initiation =
        new Initiation(
            Optional.of(peer),
            parameters,
            Status.SUCCESS,
            isThere ? nowMicros + Scanner.ADVERTISING_INTERVAL_MICROS : NEVER);
  }

  /** Stays pending until a device on the list advertises. */
  void initiateFromList(RequestedParameters parameters) {
    peripherals.stream()
        .filter(acceptList::accepts)
        .forEach(peer -> airtime.check(peer, parameters));
    initiation =
        new Initiation(
            Optional.empty(),
            parameters,
            Status.SUCCESS,
            nowMicros + Scanner.ADVERTISING_INTERVAL_MICROS);
  }

  void cancel() {
    if (initiation == null) {
      throw new Refusal(Status.COMMAND_DISALLOWED, "it is not connecting");
    }
    initiation =
        new Initiation(
            initiation.peer, initiation.parameters, Status.UNKNOWN_CONNECTION, nowMicros);
  }

  void classify(ChannelMap map) {
    classification = map;
  }

  VirtualConnection connection(int handle) {
    return find(handle)
        .orElseThrow(
            () -> new Refusal(Status.UNKNOWN_CONNECTION, "there is no connection " + handle));
  }

  void receive(Packet data) {
    if (data.parameters().remaining() > PacketQueue.MAX_BYTES
        || data.boundary() > Packet.CONTINUATION) {
      log.complain(
          "ACL data was dropped: it may have "
              + PacketQueue.MAX_BYTES
              + " bytes, and a boundary flag of 0 or 1");
    } else if (connections.stream().mapToInt(VirtualConnection::buffersUsed).sum() == buffers()) {
      log.complain("ACL data was dropped: all " + buffers() + " buffers are in use");
      events.dataBufferOverflow();
    } else {
      // Data for a link that has just ended is no fault of the host's.
      find(data.code()).ifPresent(connection -> connection.queue(data));
    }
  }

  private void complete(Initiation ended) {
    initiation = null;
    if (ended.status != Status.SUCCESS) {
      events.connectionComplete(
          ended.status, 0, ended.peer.orElse(new Address(0)), ended.parameters);
      return;
    }
    ended
        .peer
        .or(() -> advertisers().filter(acceptList::accepts).findFirst())
        .ifPresentOrElse(
            peer -> connect(peer, ended.parameters), () -> initiateFromList(ended.parameters));
  }

  private void connect(Address peer, RequestedParameters parameters) {
    do {
      lastHandle = lastHandle % 0x0EFF + 1;
    } while (find(lastHandle).isPresent());
    events.connectionComplete(Status.SUCCESS, lastHandle, peer, parameters);
    log.note(peer + " is connected");
    connections.add(
        new VirtualConnection(
            lastHandle,
            peer,
            name(peer),
            parameters,
            classification,
            airtime,
            events,
            log,
            nowMicros));
  }

  private Stream<Address> advertisers() {
    return peripherals.stream().filter(peer -> !isConnected(peer));
  }

  private String name(Address peer) {
    return names.get(BoardSettings.peripheral(peer));
  }

  private boolean isConnected(Address peer) {
    return connections.stream().anyMatch(connection -> connection.peer().equals(peer));
  }

  private Optional<VirtualConnection> find(int handle) {
    return connections.stream().filter(connection -> connection.handle() == handle).findFirst();
  }
}
