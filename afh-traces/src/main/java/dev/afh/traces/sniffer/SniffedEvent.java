package dev.afh.traces.sniffer;

import dev.afh.traces.RecordedEvent;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A numbered event, and its packets with their directions.
 *
 * @param recorded as yet without samples
 * @param missing how many events before it the capture lacks
 * @param missed those events, if they are few and the hopping tells their channels
 * @param intervalMicros to the next event that is due
 * @param latency the peripheral's, where it is known
 * @param timeoutMicros the supervision timeout, where it is known
 */
record SniffedEvent(
    RecordedEvent recorded,
    List<AirPacket> packets,
    long missing,
    List<RecordedEvent> missed,
    long intervalMicros,
    OptionalInt latency,
    OptionalLong timeoutMicros) {

  /** A longer hole is taken for a sniffer that has lost the link for a while. */
  static final int MAX_SHORT_HOLE = 32;

  long counter() {
    return recorded.counter().orElseThrow();
  }

  long timeMicros() {
    return recorded.timeMicros().orElseThrow();
  }

  boolean hasIntactReply() {
    return packets.stream().anyMatch(packet -> !packet.isCentrals() && !packet.isCorrupt());
  }
}
