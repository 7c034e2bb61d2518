package dev.afh.runtime.simulation.model;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.link.ChannelSelection;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.DropCause;
import dev.afh.link.HostData;
import dev.afh.link.LinkEvent;
import dev.afh.link.Reception;
import dev.afh.link.Supervision;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.ChannelState;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.MapUpdate;
import java.util.List;
import java.util.function.Consumer;

/**
 * A connection that sends one packet in each event. Where a real link would drop, on a passed
 * instant or a supervision timeout, it says so and goes on, so that runs stay comparable.
 */
public final class OnePacketLink implements LinkModel {
  private final Air air;
  private final boolean isReplay;
  private final RandomStream random;
  private final ConnectionParameters parameters;
  private final long intervalMicros;
  private final long timeoutMicros;
  private final MapUpdate maps;
  private final Supervision supervision = new Supervision(true);
  private Consumer<LinkEvent> listener = event -> {};
  private List<HostData> hosts = List.of();

  /** Whether the supervision timer had run out by the last event, and by the next. */
  private boolean hadTimedOut;

  private boolean hasTimedOut;
  private long guessedEvents;

  public OnePacketLink(LinkSettings settings, Air air, long seed) {
    this.air = air;
    isReplay = air.isEstimated();
    random = RandomStream.of(seed, RandomStream.Purpose.LOSS);
    long hopping = RandomStream.of(seed, RandomStream.Purpose.HOPPING).bits(0);
    maps =
        new MapUpdate(
            settings,
            ChannelSelection.of(settings.channelSelection(), hopping),
            settings.allowedChannels());
    parameters = settings.parameters();
    intervalMicros = Durations.micros(settings.interval());
    timeoutMicros = Durations.micros(settings.supervisionTimeout());
  }

  @Override
  public void start(Consumer<LinkEvent> newListener) {
    listener = newListener;
    listener.accept(new LinkEvent.Connected(PEER, parameters));
  }

  @Override
  public void step() {
    int channel = maps.hop();
    long timeMicros = maps.event() * intervalMicros;
    ChannelState state = air.at(channel, timeMicros);
    // In a replay the draw does not depend on the channel, so policies differ by their maps alone.
    double draw = random.uniform(timeMicros * ChannelMap.CHANNEL_COUNT + (isReplay ? 0 : channel));
    double loss = state.loss();
    boolean delivered = draw >= loss;
    guessedEvents += state.isGuess() ? 1 : 0;
    Reception reception = delivered ? state.delivered() : state.lost(draw / loss);
    ConnectionEvent event =
        new ConnectionEvent(
            channel,
            timeMicros,
            1,
            delivered ? 1 : 0,
            maps.active(),
            reception.crcErrors(),
            reception.rxTimeout(),
            reception.rssiDbm());
    if (maps.isUnderWay() || maps.hasPassedInstant()) {
      tryUpdate(delivered);
    }
    supervise(delivered);
    if (!hosts.isEmpty() && delivered) {
      exchangeHostData();
    }
    listener.accept(new LinkEvent.Report(PEER, maps.event(), 0, parameters.interval(), event));
  }

  /** An event that gets through carries one packet each way. */
  @Override
  public void carry(HostData fromCentral, HostData fromPeripheral) {
    hosts = List.of(fromCentral, fromPeripheral);
  }

  @Override
  public ChannelMap sentMap() {
    return maps.sent();
  }

  @Override
  public boolean canUpdate() {
    return !maps.isUnderWay();
  }

  @Override
  public void update(ChannelMap map) {
    maps.start(map);
    listener.accept(new LinkEvent.MapAccepted(map));
  }

  @Override
  public void addTotalsTo(Score score) {
    if (isReplay) {
      score.setGuessedEvents(guessedEvents);
    }
  }

  /** An update is tried in each event until its instant. */
  private void tryUpdate(boolean delivered) {
    if (maps.isWaiting()) {
      maps.send();
    }
    if (delivered && maps.isPeripheralInStep()) {
      maps.arrive();
    } else if (maps.hasPassedInstant()) {
      maps.arrive();
      listener.accept(new LinkEvent.DropSurvived(PEER, DropCause.INSTANT_PASSED));
    }
  }

  private void supervise(boolean delivered) {
    if (hasTimedOut && !hadTimedOut) {
      listener.accept(new LinkEvent.DropSurvived(PEER, DropCause.SUPERVISION_TIMEOUT));
    }
    hadTimedOut = hasTimedOut;
    hasTimedOut = !supervision.survives(delivered, intervalMicros, timeoutMicros);
  }

  private void exchangeHostData() {
    for (HostData end : hosts) {
      if (end.size() > 0) {
        end.deliver();
        end.acknowledge();
      }
    }
  }
}
