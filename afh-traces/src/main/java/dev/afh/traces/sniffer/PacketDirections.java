package dev.afh.traces.sniffer;

import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Settles which side sent each packet of an event. The two take turns, the central first. Where a
 * packet may be missing, the sequence numbers tell: one side's SN equals its NESN, and the other's
 * does not. Only flow control changes which.
 */
final class PacketDirections {
  private boolean centralsAreEqual = true;
  private boolean hasSeenPair;
  private boolean isSwapped;
  private boolean wasReversedPair;
  private long swappedEvents;

  List<AirPacket> assign(List<AirPacket> packets) {
    if (packets.stream().anyMatch(packet -> packet.isFromCentral().isEmpty())) {
      return infer(packets);
    }
    review(packets);
    swappedEvents += isSwapped ? 1 : 0;
    List<AirPacket> assigned =
        packets.stream().map(one -> one.withDirection(one.isCentrals() != isSwapped)).toList();
    if (assigned.size() == 2 && assigned.get(0).isCentrals() && !assigned.get(1).isCentrals()) {
      learn(assigned);
    }
    return assigned;
  }

  void report(Warnings caveats) {
    if (swappedEvents > 0) {
      caveats.warn(
          "its sniffer swapped the central and the peripheral in "
              + Text.count(swappedEvents, "event")
              + "; the order and the sequence numbers are followed there");
    }
  }

  /** An event that opens with the peripheral has its sides swapped, or lacks its first packet. */
  private void review(List<AirPacket> packets) {
    AirPacket first = packets.get(0);
    boolean isReversed = packets.size() > 1 && !first.isCentrals() && packets.get(1).isCentrals();
    boolean isReversedPair = isReversed && packets.size() == 2;
    if (isReversedPair && (wasReversedPair || !hasSeenPair)) {
      isSwapped = true;
    } else if (first.isCorrupt()) {
      isSwapped &= !first.isCentrals();
    } else if (isSwapped || isReversed) {
      isSwapped = hasCentralsNumbers(first) != first.isCentrals();
    }
    wasReversedPair = isReversedPair;
  }

  private List<AirPacket> infer(List<AirPacket> packets) {
    boolean isPair = packets.size() == 2;
    if (isPair) {
      learn(packets);
    }
    return IntStream.range(0, packets.size())
        .mapToObj(
            i -> {
              AirPacket packet = packets.get(i);
              return packet.withDirection(
                  (isPair || packet.isCorrupt()) ? i % 2 == 0 : hasCentralsNumbers(packet));
            })
        .toList();
  }

  private void learn(List<AirPacket> pair) {
    if (pair.stream().noneMatch(AirPacket::isCorrupt)
        && pair.get(0).pdu().hasEqualNumbers() != pair.get(1).pdu().hasEqualNumbers()) {
      centralsAreEqual = pair.get(0).pdu().hasEqualNumbers();
      hasSeenPair = true;
    }
  }

  private boolean hasCentralsNumbers(AirPacket packet) {
    return packet.pdu().hasEqualNumbers() == centralsAreEqual;
  }
}
