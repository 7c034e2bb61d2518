package dev.afh.traces.sniffer;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.ChannelSelection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Learns from a connection's first packets what its sniffer leaves out or gets wrong, and puts that
 * right in each packet: the channel, the event counter, the direction and the CRC check.
 */
final class SnifferCorrections {
  private final boolean isIndexInRadioField;
  private final boolean countsPackets;
  private final boolean givesOneDirection;
  private final OptionalInt crcInit;
  private long uncheckedPackets;

  SnifferCorrections(List<AirPacket> first, Optional<ConnectRequest> request) {
    List<AirPacket> intact = first.stream().filter(packet -> !packet.isCorrupt()).toList();
    isIndexInRadioField = isIndexInRadioField(intact, request);
    countsPackets = countsPackets(first);
    givesOneDirection = givesOneDirection(intact);
    crcInit = crcInit(first, request);
  }

  AirPacket apply(AirPacket packet) {
    Optional<Boolean> isIntact = packet.isIntact();
    if (isIntact.isEmpty() && crcInit.isPresent()) {
      isIntact = Optional.of(packet.pdu().crcInit().equals(crcInit));
    }
    uncheckedPackets += isIntact.isEmpty() ? 1 : 0;
    // Some sniffers write 0 where they have lost count. The time tells the true event 0 as well.
    boolean isCounted = !countsPackets && packet.eventCounter().orElse(0) != 0;
    return packet.corrected(
        isIndexInRadioField ? fieldAsIndex(packet) : packet.channel(),
        isCounted ? packet.eventCounter() : OptionalInt.empty(),
        givesOneDirection ? Optional.empty() : packet.isFromCentral(),
        isIntact);
  }

  void report(Warnings caveats) {
    if (isIndexInRadioField) {
      caveats.warn(
          "its writer put the channel index where the RF channel belongs, so that field is read as the index");
    }
    if (givesOneDirection) {
      caveats.warn(
          "its writer gives both sides' packets one direction, so the order and the sequence numbers tell the sides");
    }
    if (uncheckedPackets > 0) {
      caveats.warn(
          "the CRC of "
              + Text.count(uncheckedPackets, "packet")
              + " could not be checked, so corrupt ones may count as loss");
    }
  }

  private static int fieldAsIndex(AirPacket packet) {
    return packet.isFromRadioChannel()
        ? RadioChannels.fromIndex(packet.channel())
        : packet.channel();
  }

  /**
   * The reading that the request's hopping predicts far better wins. Failing that, the one that
   * puts fewer data packets on advertising channels does.
   */
  private static boolean isIndexInRadioField(
      List<AirPacket> packets, Optional<ConnectRequest> request) {
    if (packets.stream().mapToInt(AirPacket::channel).distinct().count() < 2) {
      return false;
    }
    if (request.isPresent()) {
      long asIndex = predicted(packets, request.get(), SnifferCorrections::fieldAsIndex);
      long asRadioChannel = predicted(packets, request.get(), AirPacket::channel);
      long better = Math.max(asIndex, asRadioChannel);
      if (4 * better > packets.size() && better > 2 * Math.min(asIndex, asRadioChannel) + 2) {
        return asIndex == better;
      }
    }
    return offDataChannels(packets, AirPacket::channel)
        > 2 * offDataChannels(packets, SnifferCorrections::fieldAsIndex) + 1;
  }

  private static long predicted(
      List<AirPacket> packets, ConnectRequest request, ToIntFunction<AirPacket> reading) {
    int[] used = request.map().channels();
    long most = 0;
    for (ChannelSelection algorithm : request.algorithms()) {
      long matches = 0;
      for (AirPacket packet : packets) {
        int due = algorithm.channel(request.eventAt(packet.timeMicros()), request.map(), used);
        matches += due == reading.applyAsInt(packet) ? 1 : 0;
      }
      most = Math.max(most, matches);
    }
    return most;
  }

  private static long offDataChannels(List<AirPacket> packets, ToIntFunction<AirPacket> reading) {
    return packets.stream().mapToInt(reading).filter(c -> c >= ChannelMap.CHANNEL_COUNT).count();
  }

  /** One side's packets all have SN equal to NESN, or none does, unless it holds data back. */
  private static boolean givesOneDirection(List<AirPacket> packets) {
    long turns =
        IntStream.range(1, packets.size())
            .filter(i -> packets.get(i).channel() == packets.get(i - 1).channel())
            .filter(
                i ->
                    packets.get(i).pdu().hasEqualNumbers()
                        != packets.get(i - 1).pdu().hasEqualNumbers())
            .count();
    return packets.stream().map(AirPacket::isFromCentral).distinct().count() == 1
        && packets.get(0).isFromCentral().isPresent()
        && 5 * turns > packets.size();
  }

  /** Whether the counter mostly moves on between two packets on one channel. */
  private static boolean countsPackets(List<AirPacket> packets) {
    int movesOverStays = 0;
    for (int i = 1; i < packets.size(); i++) {
      int before = packets.get(i - 1).eventCounter().orElse(0);
      int after = packets.get(i).eventCounter().orElse(0);
      if (packets.get(i).channel() == packets.get(i - 1).channel() && before != 0 && after != 0) {
        movesOverStays += before == after ? -1 : 1;
      }
    }
    // A narrow map puts some successive events on one channel, too.
    return 3 * movesOverStays > packets.size();
  }

  /**
   * The request's value, if a packet shows that the CRCs were kept. Otherwise the value that most
   * different packets agree on.
   */
  private static OptionalInt crcInit(List<AirPacket> packets, Optional<ConnectRequest> request) {
    SetMultimap<Integer, Integer> headersByValue = HashMultimap.create();
    packets.stream()
        .map(AirPacket::pdu)
        .forEach(pdu -> pdu.crcInit().ifPresent(value -> headersByValue.put(value, pdu.header())));
    return request
        .map(ConnectRequest::crcInit)
        .filter(headersByValue::containsKey)
        .or(
            () ->
                headersByValue.keySet().stream()
                    .filter(value -> headersByValue.get(value).size() > 1)
                    .max(Comparator.comparingInt(value -> headersByValue.get(value).size())))
        .map(OptionalInt::of)
        .orElse(OptionalInt.empty());
  }
}
