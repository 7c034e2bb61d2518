package dev.afh.firmware.nordic;

import dev.afh.api.Durations;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Shares the connection interval among the peers. The SoftDevice Controller reserves 7.5 ms for
 * each link unless told otherwise, and skips events that overlap, without a report.
 */
record EventSchedule(int peers, Duration interval) {
  private static final Duration DEFAULT_LENGTH = Duration.ofNanos(7_500_000);

  /** Makes room before the first connection, and returns a warning if there is too little. */
  Optional<String> apply(Hci hci) {
    boolean isShortened = needsShorterEvents() && set(hci, length());
    return isShortened
        ? crowding(peers, length(), interval, "")
        : crowding(
            peers,
            DEFAULT_LENGTH,
            interval,
            " on this firmware, which cannot shorten their events");
  }

  /** The warning, if events of this length do not all fit into the interval. */
  static Optional<String> crowding(int peers, Duration length, Duration interval, String remark) {
    Duration needed = length.multipliedBy(peers);
    if (needed.compareTo(interval) <= 0) {
      return Optional.empty();
    }
    return Optional.of(
        peers
            + " links need an interval of "
            + Durations.format(needed)
            + remark
            + ", so at "
            + Durations.format(interval)
            + " the controller will skip events, and may lose links; raise link.interval, or use fewer peers");
  }

  /** Both values outlast a Reset, so the next host would find them. */
  void restore(Hci hci) {
    if (needsShorterEvents()) {
      set(hci, DEFAULT_LENGTH);
    }
  }

  private Duration length() {
    return Durations.ofMicros(
        Math.max(Durations.micros(Nordic.LEAST_EVENT_LENGTH), Durations.micros(interval) / peers));
  }

  private boolean needsShorterEvents() {
    return length().compareTo(DEFAULT_LENGTH) < 0;
  }

  private static boolean set(Hci hci, Duration time) {
    return commands(time).allMatch(command -> hci.send(command).status() == Status.SUCCESS);
  }

  /**
   * They set how far apart the anchor points of new connections are, and the radio time that each
   * event is sure of.
   */
  static Stream<Packet> commands(Duration time) {
    return Stream.of(NordicOpcode.SET_CENTRAL_EVENT_SPACING, NordicOpcode.SET_EVENT_LENGTH)
        .map(
            opcode -> Packet.command(opcode, new Bytes().fourOctets((int) Durations.micros(time))));
  }
}
