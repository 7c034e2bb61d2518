package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.hci.Address;
import dev.afh.link.RadioSchedule;
import dev.afh.link.SimulatedLink;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the virtual board's connections their links, and their turns if they share the radio. Times
 * are the board's.
 */
final class Airtime {
  private final Radio radio;
  private final RadioSchedule<VirtualConnection> schedule = new RadioSchedule<>();
  private final Set<VirtualConnection> booked = new HashSet<>();
  private long startMicros = RadioSchedule.NEVER;
  private RadioSchedule.@Nullable Turn<VirtualConnection> turn;

  Airtime(Radio radio) {
    this.radio = radio;
  }

  /**
   * Finds a connection its place at an interval, and returns its first anchor point from now on.
   */
  long place(VirtualConnection connection, long intervalMicros, long nowMicros) {
    startMicros = Math.min(startMicros, nowMicros);
    release(connection);
    Radio.Booking booking =
        radio
            .booking(
                BoardSettings.peripheral(connection.peer()), Durations.ofMicros(intervalMicros))
            .orElse(null);
    if (booking == null) {
      return nowMicros;
    }
    // Another link's event may just have run, so this one's first comes later than now.
    long anchorMicros =
        nowMicros
            + intervalMicros
            - Math.floorMod(radioMicros(nowMicros) - booking.offsetMicros(), intervalMicros);
    schedule.book(connection, anchorMicros, intervalMicros, booking.reservedMicros());
    booked.add(connection);
    return anchorMicros;
  }

  void release(VirtualConnection connection) {
    booked.remove(connection);
    schedule.cancel(connection);
  }

  SimulatedLink connect(Address peer, long firstAnchorMicros, long intervalMicros, ChannelMap map) {
    return radio.connect(
        BoardSettings.peripheral(peer),
        radioMicros(firstAnchorMicros),
        Durations.ofMicros(intervalMicros),
        map);
  }

  /** When an event that is due must end for another link's; empty if it is skipped. */
  OptionalLong claim(VirtualConnection connection, long anchorMicros) {
    if (!booked.contains(connection)) {
      return OptionalLong.of(RadioSchedule.NEVER);
    }
    if (schedule.nextAnchorMicros() == anchorMicros) {
      turn = schedule.next();
    }
    return turn != null && turn.anchorMicros() == anchorMicros && turn.link().equals(connection)
        ? OptionalLong.of(turn.breakMicros())
        : OptionalLong.empty();
  }

  EnergySurvey survey(long nowMicros) {
    return radio.survey(radioMicros(nowMicros));
  }

  /** Refuses an interval that a peripheral's packets do not fit into. */
  void check(Address peer, RequestedParameters parameters) {
    Optional<String> reason =
        radio.whyNot(
            BoardSettings.peripheral(peer), Durations.ofMicros(parameters.intervalMicros()));
    Refusal.invalidIf(reason.isPresent(), reason.orElse(""));
  }

  private long radioMicros(long boardMicros) {
    return Math.max(0, boardMicros - startMicros);
  }
}
