package dev.afh.runtime.simulation.packet;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.link.ChannelSelection;
import dev.afh.link.HostData;
import dev.afh.link.LinkEvent;
import dev.afh.link.PeripheralSilence;
import dev.afh.link.Supervision;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.ChannelState;
import dev.afh.runtime.simulation.MapUpdate;
import dev.afh.runtime.simulation.medium.Arrival;
import dev.afh.runtime.simulation.medium.Medium;
import java.time.Duration;
import java.util.Optional;

/** One connection, from its first event until the central gives it up. */
final class PacketConnection {
  private final String peer;
  private final Medium medium;
  private final Sender central;
  private final Sender peripheral;
  private final RadioCharge charge;
  private final MapUpdate maps;
  private final EventRules rules;
  private final PacketSettings settings;

  private final PeripheralSilence silence = new PeripheralSilence();
  private final Duration interval;
  private final long intervalMicros;
  private final long timeoutMicros;
  private final Supervision centralTimer;
  private final Supervision peripheralTimer = new Supervision(true);

  private boolean isAlive = true;
  private boolean hasPeripheralGivenUp;
  private boolean isGuess;
  private Outcome firstTry = Outcome.TIMEOUT;

  /** What is left of the peripheral's latency (Vol 6, Part B, 4.5.1). Data of its own wakes it. */
  private int eventsToSleep;

  /** What outlasts a connection. */
  record Parts(
      String peer,
      LinkSettings link,
      PacketSettings settings,
      Medium medium,
      DataQueue centralQueue,
      DataQueue peripheralQueue,
      RadioCharge charge) {}

  PacketConnection(Parts parts, ChannelSelection selection, ChannelMap map, boolean isEstablished) {
    peer = parts.peer();
    medium = parts.medium();
    charge = parts.charge();
    settings = parts.settings();
    maps = new MapUpdate(parts.link(), selection, map);
    central = new Sender(settings, parts.centralQueue(), maps);
    peripheral = new Sender(settings, parts.peripheralQueue(), null);
    rules = new EventRules(parts.link(), medium, central, peripheral, charge);

    interval = parts.link().interval();
    intervalMicros = Durations.micros(interval);
    timeoutMicros = Durations.micros(parts.link().supervisionTimeout());
    centralTimer = new Supervision(isEstablished);
  }

  void carry(HostData fromCentral, HostData fromPeripheral) {
    central.carry(fromCentral);
    peripheral.carry(fromPeripheral);
  }

  /** An event that the peripheral sleeps through has no packets, as none could be lost. */
  LinkEvent.Report runEvent(long anchorMicros, long breakMicros) {
    int channel = maps.hop();
    ChannelState state = medium.openEvent(channel, anchorMicros);
    isGuess = state.isGuess();
    boolean isAwake = wakes(anchorMicros);
    boolean isListening = isAwake && !hasPeripheralGivenUp;
    if (isListening && !maps.isPeripheralInStep()) {
      // It hops on the old map. Where the two happen to meet, the late update makes it leave.
      charge.timeOut();
      isListening = false;
    }
    EventTally tally = rules.run(anchorMicros, breakMicros, isListening);
    if (tally.hasPeripheralHeard() && !rules.keepsPeripheralAwake()) {
      eventsToSleep = settings.peripheralLatency();
    }
    supervise(tally.hasCentralHeard(), tally.hasPeripheralHeard());
    firstTry = tally.first();
    if (!isAwake) {
      tally.clear();
    }
    ConnectionEvent event =
        tally.toEvent(channel, anchorMicros, maps.active(), state.delivered().rssiDbm());
    return new LinkEvent.Report(
        peer,
        maps.event(),
        0,
        interval,
        event,
        observe(event),
        isAwake ? Optional.of(firstTry == Outcome.ACKNOWLEDGED) : Optional.empty());
  }

  /** An event in which the central is away. It still counts towards an instant and a timeout. */
  void skipEvent(long anchorMicros) {
    maps.hop();
    if (wakes(anchorMicros) && !hasPeripheralGivenUp) {
      charge.timeOut();
    }
    supervise(false, false);
    silence.restart();
  }

  private boolean wakes(long anchorMicros) {
    boolean isAwake = peripheral.hasData(anchorMicros) || eventsToSleep == 0;
    eventsToSleep = isAwake ? 0 : eventsToSleep - 1;
    return isAwake;
  }

  /** A peripheral that gives up falls silent, so it is always the central that ends the link. */
  private void supervise(boolean hasCentralHeard, boolean hasPeripheralHeard) {
    hasPeripheralGivenUp |=
        !peripheralTimer.survives(hasPeripheralHeard, intervalMicros, timeoutMicros);
    isAlive = centralTimer.survives(hasCentralHeard, intervalMicros, timeoutMicros);
  }

  /** A policy knows no more of the peripheral's sleep than a real central can. */
  private ConnectionEvent observe(ConnectionEvent event) {
    boolean mayBeSleep =
        silence.mayBeSleep(firstTry == Outcome.TIMEOUT, settings.peripheralLatency());
    boolean showsEveryTry = settings.policySamples() == PacketSettings.PolicySamples.EVERY_TRY;
    if (!mayBeSleep && event.transmitted() > 0 && showsEveryTry) {
      return event;
    }
    EventTally shown = new EventTally();
    if (!mayBeSleep) {
      shown.add(firstTry, Arrival.MISSED);
    }
    return shown.toEvent(event.channel(), event.timeMicros(), event.activeMap(), event.rssiDbm());
  }

  MapUpdate maps() {
    return maps;
  }

  boolean isEstablished() {
    return centralTimer.isEstablished();
  }

  boolean isAlive() {
    return isAlive;
  }

  /** Whether the last event's loss was a guess. */
  boolean isGuess() {
    return isGuess;
  }

  Outcome firstTry() {
    return firstTry;
  }
}
