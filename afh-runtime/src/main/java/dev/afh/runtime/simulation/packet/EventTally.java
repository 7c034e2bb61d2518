package dev.afh.runtime.simulation.packet;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.runtime.simulation.medium.Arrival;
import java.util.Optional;
import java.util.OptionalInt;

/** The tries of one connection event. It is used again for each. */
final class EventTally {
  private int transmitted;
  private int acknowledged;
  private int naks;
  private int crcErrors;
  private Outcome first = Outcome.TIMEOUT;
  private boolean hasPeripheralHeard;

  void clear() {
    transmitted = 0;
    acknowledged = 0;
    naks = 0;
    crcErrors = 0;
    first = Outcome.TIMEOUT;
    hasPeripheralHeard = false;
  }

  void add(Outcome outcome, Arrival atPeripheral) {
    hasPeripheralHeard |= atPeripheral == Arrival.INTACT;
    if (outcome != Outcome.CUT && transmitted++ == 0) {
      first = outcome;
    }
    acknowledged += outcome == Outcome.ACKNOWLEDGED ? 1 : 0;
    naks += outcome == Outcome.NAK ? 1 : 0;
    crcErrors += outcome == Outcome.CRC_ERROR ? 1 : 0;
  }

  int transmitted() {
    return transmitted;
  }

  Outcome first() {
    return first;
  }

  /** Whether the central received an intact packet. */
  boolean hasCentralHeard() {
    return acknowledged + naks > 0;
  }

  /** Whether the peripheral did. */
  boolean hasPeripheralHeard() {
    return hasPeripheralHeard;
  }

  ConnectionEvent toEvent(int channel, long timeMicros, ChannelMap map, OptionalInt rssiDbm) {
    return new ConnectionEvent(
        channel,
        timeMicros,
        transmitted,
        acknowledged,
        map,
        OptionalInt.of(crcErrors),
        Optional.of(transmitted > acknowledged + naks + crcErrors),
        hasCentralHeard() ? rssiDbm : OptionalInt.empty());
  }
}
