package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.traces.ChannelCounts;
import dev.afh.traces.ConnectionNotes;
import dev.afh.traces.Fact;
import dev.afh.traces.TraceSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Takes one connection's packets through the steps of reading it: {@link SnifferCorrections},
 * {@link EventGatherer}, {@link LinkEnd} and {@link LossSampler}.
 */
final class SniffedConnection {
  private final String name;
  private final TraceSink sink;
  private final SnifferCorrections corrections;
  private final EventClock clock;
  private final HoppingCheck hopping;
  private final ControlPackets control;
  private final EventGatherer gatherer;
  private final LinkEnd end;
  private final boolean hasRepliesOnly;
  private final LossSampler sampler;
  private final UsualPacket usualPacket = new UsualPacket();
  private final EmptyPackets emptyPackets = new EmptyPackets();
  private final long[] crcErrors = new long[ChannelMap.CHANNEL_COUNT];
  private long packets;
  private long offDataChannels;

  /** What a connection turned out to be. */
  enum Kind {
    USABLE,
    FILTERED,
    OFF_DATA_CHANNELS,
    CENTRAL_ALONE
  }

  record Result(String name, Kind kind, boolean hasDropped) {}

  /** Starts with the connection's first packets, which show how it is to be read. */
  SniffedConnection(
      String name, Optional<ConnectRequest> request, List<AirPacket> first, TraceSink sink) {
    this.name = name;
    this.sink = sink;
    corrections = new SnifferCorrections(first, request);
    List<AirPacket> corrected = first.stream().map(corrections::apply).toList();
    clock = new EventClock(request, corrected);
    hopping = new HoppingCheck(request, first.get(0).pdu().accessAddress());
    control = new ControlPackets(clock, hopping);
    hasRepliesOnly = ReplySampler.fits(corrected);
    sampler = hasRepliesOnly ? new ReplySampler(sink::add) : new AcknowledgementSampler(sink::add);
    end = new LinkEnd(sampler);
    gatherer =
        new EventGatherer(
            name,
            clock,
            hopping,
            control,
            event -> {
              usualPacket.add(event.packets(), control.isEncrypted());
              emptyPackets.add(event);
              end.add(event);
            });
    corrected.forEach(this::addCorrected);
  }

  void add(AirPacket packet) {
    addCorrected(corrections.apply(packet));
  }

  /** Ends the connection, given how far its sniffer's capture has come. */
  Result finish(long nowMicros) {
    List<Fact> facts = new ArrayList<>();
    List<String> caveats = new ArrayList<>();
    gatherer.finish();
    reportPackets(caveats::add);
    LinkEnd.Ending ending = end.finish(nowMicros, control.termination(), caveats::add);
    boolean missesLosses = sampler.finish(ending.firstCall(), facts::add, caveats::add);
    ending.drop().ifPresent(cause -> sink.addDrop(name, ending.delay(), cause));
    if (emptyPackets.areFilteredOut()) {
      sink.discard(name);
      return new Result(name, Kind.FILTERED, false);
    } else if (!end.hasPeripheral()) {
      return new Result(name, packets == 0 ? Kind.OFF_DATA_CHANNELS : Kind.CENTRAL_ALONE, false);
    }

    facts.addAll(hopping.facts());
    facts.add(new Fact("interval_updates", clock.updates(), Integer.toString(clock.updates())));
    facts.addAll(crcFacts(missesLosses));
    sink.describe(
        name,
        new ConnectionNotes(
            facts, caveats, missesLosses, usualPacket.payloadBytes(), usualPacket.phy()));
    return new Result(name, Kind.USABLE, ending.drop().isPresent());
  }

  private void addCorrected(AirPacket packet) {
    if (packet.channel() >= ChannelMap.CHANNEL_COUNT) {
      offDataChannels += packet.isCorrupt() ? 0 : 1;
      return;
    }
    packets++;
    crcErrors[packet.channel()] += packet.isCorrupt() ? 1 : 0;
    gatherer.add(
        hasRepliesOnly ? packet.withDirection(packet.isFromCentral().orElse(false)) : packet);
  }

  private List<Fact> crcFacts(boolean missesLosses) {
    long total = Arrays.stream(crcErrors).sum();
    return List.of(
        new Fact(
            "sniffer_crc_errors",
            total,
            Text.format("%,d of %,d packets", total, packets)
                + (missesLosses || total == 0 ? "" : ", which are not counted as the link's loss")),
        new Fact("sniffer_crc_errors", ChannelCounts.of(crcErrors), "sniffer CRC errors"));
  }

  private void reportPackets(Warnings caveats) {
    corrections.report(caveats);
    if (100 * offDataChannels > packets) {
      caveats.warn(
          "it puts "
              + Text.count(offDataChannels, "data packet")
              + " on advertising channels, so its channels may be wrong; those packets are left out");
    }
    gatherer.report(caveats);
    hopping.report(caveats);
    clock.report(caveats);
    emptyPackets.report(caveats);
  }
}
