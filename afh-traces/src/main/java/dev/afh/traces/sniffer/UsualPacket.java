package dev.afh.traces.sniffer;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Finds a sniffed connection's usual payload length and PHY. */
final class UsualPacket {
  private static final int MAX_PAYLOAD_BYTES = 251;

  private final long[] eventsByPayload = new long[MAX_PAYLOAD_BYTES + 1];
  private final Multiset<String> phys = HashMultiset.create();
  private long events;

  void add(List<AirPacket> event, boolean isEncrypted) {
    int longest = -1;
    for (AirPacket packet : event) {
      if (!packet.isCorrupt() && !packet.pdu().isControl()) {
        int overhead = isEncrypted || packet.isEncrypted() ? Pdu.INTEGRITY_CHECK_BYTES : 0;
        longest = Math.max(longest, Math.max(0, packet.pdu().payloadLength() - overhead));
        phys.add(packet.pdu().phy());
      }
    }
    if (longest >= 0) {
      eventsByPayload[Math.min(longest, MAX_PAYLOAD_BYTES)]++;
      events++;
    }
  }

  /** The median, over the events, of the longest payload that either side sent. */
  OptionalInt payloadBytes() {
    long shorter = 0;
    for (int bytes = 0; bytes <= MAX_PAYLOAD_BYTES; bytes++) {
      shorter += eventsByPayload[bytes];
      if (2 * shorter > events) {
        return OptionalInt.of(bytes);
      }
    }
    return OptionalInt.empty();
  }

  /** The PHY of the most packets. */
  Optional<String> phy() {
    return phys.elementSet().stream().sorted().max(Comparator.comparingInt(phys::count));
  }
}
