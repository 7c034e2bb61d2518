package dev.afh.runtime.simulation.model;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.link.RadioSchedule;
import dev.afh.link.Retention;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.settings.Bookings;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Simulation;
import dev.afh.runtime.simulation.packet.PacketLink;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Several links on one radio and one map. Each link takes the newest map whenever it is free for an
 * update, so a slow one leaves some out. A link that is down keeps its booking.
 */
public final class SharedRadio implements Simulation, MapPort {
  private final ChannelMap allowed;
  private final Duration rememberFor;
  private final RadioSchedule<Member> schedule = new RadioSchedule<>();
  private final Map<String, Member> members = new LinkedHashMap<>();
  private Consumer<LinkEvent> listener = event -> {};
  private ChannelMap map;
  private Retention retention = Retention.NONE;
  private long nowMicros;

  private static final class Member {
    final String name;
    final PacketLink link;
    final long endMicros;
    boolean hasStarted;

    Member(String name, PacketLink link, long endMicros) {
      this.name = name;
      this.link = link;
      this.endMicros = endMicros;
    }

    boolean isUp() {
      return hasStarted && link.nextMicros() < endMicros && link.isUp();
    }
  }

  public SharedRadio(LinkSettings central) {
    allowed = central.allowedChannels();
    rememberFor = central.retention();
    map = allowed;
  }

  /** Adds a link of the packet model, which is there for so long from a time of the run. */
  public void add(
      String name, LinkSettings link, Air air, Duration start, Duration length, long seed) {
    long firstMicros = Durations.micros(start) + Bookings.offsetMicros(link);
    long intervalMicros = Durations.micros(link.interval());
    Member member =
        new Member(
            name,
            new PacketLink(name, link, air, seed, firstMicros, this::sentMap),
            firstMicros + length.dividedBy(link.interval()) * intervalMicros);
    members.put(name, member);
    schedule.book(member, firstMicros, intervalMicros, Bookings.reservedMicros(link));
  }

  @Override
  public MapPort port() {
    return this;
  }

  @Override
  public void start(Consumer<LinkEvent> newListener) {
    listener = newListener;
  }

  @Override
  public boolean advance(int events) {
    for (int i = 0; i < events && schedule.nextAnchorMicros() != RadioSchedule.NEVER; i++) {
      run(schedule.next());
    }
    return schedule.nextAnchorMicros() != RadioSchedule.NEVER;
  }

  @Override
  public void finish(Central central, Peer peer) {
    Member member = requireNonNull(members.get(peer.name()));
    central.finish(peer, member.endMicros);
    member.link.addTotalsTo(peer.score());
    peer.score().shareRadio();
  }

  @Override
  public ChannelMap sentMap() {
    return map;
  }

  /** The quickest link sets the pace. */
  @Override
  public boolean canUpdate() {
    for (Member member : members.values()) {
      if (member.link.canUpdate() && member.link.sentMap().equals(map) && member.isUp()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void update(ChannelMap newMap) {
    map = newMap;
  }

  @Override
  public long presentMicros(long eventMicros) {
    return Math.max(eventMicros, nowMicros);
  }

  private void run(RadioSchedule.Turn<Member> turn) {
    Member member = turn.link();
    PacketLink link = member.link;
    nowMicros = turn.anchorMicros();
    boolean wasUp = member.isUp();
    if (!wasUp) {
      checkRetention();
    }
    if (!member.hasStarted) {
      member.hasStarted = true;
      link.start(listener);
    }
    while (link.nextMicros() < Math.min(turn.anchorMicros(), member.endMicros)) {
      link.skip();
    }
    if (link.nextMicros() < member.endMicros) {
      if (link.sentMap().bits() != map.bits() && link.canUpdate() && link.isUp()) {
        link.update(map);
      }
      link.step(turn.breakMicros());
    }
    if (!member.isUp()) {
      LinkEvent.Disconnected end =
          new LinkEvent.Disconnected(member.name, Optional.empty(), link.isUp());
      retention = wasUp ? Retention.after(end, nowMicros, rememberFor) : retention;
      checkRetention();
      if (link.nextMicros() >= member.endMicros) {
        schedule.cancel(member);
        listener.accept(end);
      }
    }
  }

  private void checkRetention() {
    if (!retention.holdsAt(nowMicros) && members.values().stream().noneMatch(Member::isUp)) {
      map = allowed;
    }
  }
}
