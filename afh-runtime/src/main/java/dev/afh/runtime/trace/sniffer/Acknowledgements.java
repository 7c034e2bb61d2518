package dev.afh.runtime.trace.sniffer;

import dev.afh.runtime.trace.RecordedEvent;
import dev.afh.runtime.trace.TraceSink;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Derives the link's loss. Of two successive packets of the central, both intact and in the same or
 * adjacent events, the first was acknowledged if the sequence number changed. Any other pair is no
 * sample: a packet that the sniffer got wrong says nothing about what the peripheral heard.
 */
final class Acknowledgements {
  private final TraceSink sink;

  /** An event waits for the next, whose first packet tells the fate of its last. */
  private @Nullable Counted waiting;

  private @Nullable Counted lastPacketsEvent;
  private boolean lastSequenceNumber;

  /** Whether the central's two sequence numbers are equal. The peripheral's are then unequal. */
  private boolean centralsAreEqual = true;

  private static final class Counted {
    private final RecordedEvent event;
    private int transmitted;
    private int acknowledged;

    Counted(RecordedEvent event) {
      this.event = event;
    }

    long counter() {
      return event.counter().orElseThrow();
    }
  }

  Acknowledgements(TraceSink sink) {
    this.sink = sink;
  }

  /** Takes an event, as yet without samples, and its packets. */
  void add(RecordedEvent event, List<AirPacket> packets) {
    Counted current = new Counted(event);
    for (AirPacket packet : fromCentral(packets)) {
      boolean isIntact = packet.isIntact().orElseThrow();
      Counted earlier = lastPacketsEvent;
      if (isIntact && earlier != null && current.counter() - earlier.counter() <= 1) {
        earlier.transmitted++;
        earlier.acknowledged += packet.pdu().sequenceNumber() != lastSequenceNumber ? 1 : 0;
      }
      lastPacketsEvent = isIntact ? current : null;
      lastSequenceNumber = packet.pdu().sequenceNumber();
    }
    finish();
    waiting = current;
  }

  void finish() {
    if (waiting != null) {
      sink.add(waiting.event.withPackets(waiting.transmitted, waiting.acknowledged));
      waiting = null;
    }
  }

  /**
   * Where the sniffer gives no direction: the two sides take turns, the central first. But the
   * sniffer may have missed a packet, so if the turns do not come out even, the sequence numbers
   * tell the sides.
   */
  private List<AirPacket> fromCentral(List<AirPacket> packets) {
    if (packets.stream().allMatch(packet -> packet.isFromCentral().isPresent())) {
      return packets.stream().filter(packet -> packet.isFromCentral().orElseThrow()).toList();
    }
    boolean isPair = packets.size() == 2;
    if (isPair
        && packets.stream().allMatch(packet -> packet.isIntact().orElseThrow())
        && hasEqualNumbers(packets.get(0)) != hasEqualNumbers(packets.get(1))) {
      centralsAreEqual = hasEqualNumbers(packets.get(0));
    }
    return IntStream.range(0, packets.size())
        .filter(
            i ->
                (isPair || !packets.get(i).isIntact().orElseThrow())
                    ? i % 2 == 0
                    : hasEqualNumbers(packets.get(i)) == centralsAreEqual)
        .mapToObj(packets::get)
        .toList();
  }

  private static boolean hasEqualNumbers(AirPacket packet) {
    return packet.pdu().sequenceNumber() == packet.pdu().nextExpectedSequenceNumber();
  }
}
