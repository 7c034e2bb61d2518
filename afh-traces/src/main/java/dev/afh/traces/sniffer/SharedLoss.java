package dev.afh.traces.sniffer;

import com.google.common.collect.ImmutableMap;
import dev.afh.api.ChannelMap;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.traces.ChannelCounts;
import dev.afh.traces.Fact;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks for losses that the sniffer shares with the link. A packet of the central that the sniffer
 * missed or got wrong is no sample, so if the peripheral lost the same ones, the PDR is too high.
 * Interference shows in that those packets cluster by channel. A sniffer that is merely far away,
 * or a central that skips events, leaves them even.
 */
final class SharedLoss {
  /** About 30 events on each channel, which is short enough for Wi-Fi that moves. */
  private static final int WINDOW_EVENTS = 1100;

  private static final long MAX_TIMEOUT_MICROS = 32_000_000;

  private final List<ChannelClustering> tests =
      List.of(new ChannelClustering(WINDOW_EVENTS), new ChannelClustering(Long.MAX_VALUE));
  private final long[] missedEvents = new long[ChannelMap.CHANNEL_COUNT];
  private long affectedEvents;
  private long mostTries;
  private long fewestAcknowledged;
  private @Nullable AirPacket lastIntact;

  void add(SniffedEvent event) {
    // The link would not have survived a longer hole, so that is the sniffer's alone.
    if (event.missing()
        < event.timeoutMicros().orElse(MAX_TIMEOUT_MICROS) / event.intervalMicros()) {
      mostTries += event.missing();
    }
    event.missed().forEach(missed -> note(missed.channel(), true, true));

    boolean isCentralsTurn = true;
    for (AirPacket packet : event.packets()) {
      mostTries += packet.isCentrals() || isCentralsTurn ? 1 : 0;
      if (packet.isCentrals() && !packet.isCorrupt()) {
        fewestAcknowledged +=
            lastIntact != null && lastIntact.pdu().sequenceNumber() != packet.pdu().sequenceNumber()
                ? 1
                : 0;
        lastIntact = packet;
      }
      isCentralsTurn = !packet.isCentrals();
    }
    mostTries += mayGoOnUnseen(event.packets()) ? 1 : 0;

    // Only the first packet is tested, as a channel with more retries has more packets to miss.
    AirPacket first = event.packets().get(0);
    note(event.recorded().channel(), !first.isCentrals(), !first.isCentrals() || first.isCorrupt());
  }

  /**
   * At worst, each try that may have gone unseen was made and lost. At best, only the samples show
   * losses.
   *
   * @param losses the samples that were not acknowledged
   * @param sleptEvents the tries that count for nothing, as the peripheral may have slept
   * @return whether the sniffer seems to share losses with the link
   */
  boolean report(long losses, long sleptEvents, Consumer<Fact> facts, Warnings caveats) {
    facts.accept(
        new Fact("sniffer_missed_events", ChannelCounts.of(missedEvents), "sniffer missed"));
    if (tests.stream().noneMatch(ChannelClustering::isClustered)) {
      return false;
    }
    double tries = (double) Math.max(1, mostTries - sleptEvents);
    double low = fewestAcknowledged / tries;
    double high = 1 - losses / tries;
    String range =
        Text.format("%.1f%% to %.1f%%", Math.floor(1000 * low) / 10, Math.ceil(1000 * high) / 10);
    facts.accept(
        new Fact(
            "pdr_bounds",
            ImmutableMap.of("low", low, "high", high),
            range + "; the low end holds if the link lost what the sniffer lost"));
    caveats.warn(
        "its sniffer missed or garbled the central's first packet in "
            + Text.count(affectedEvents, "event")
            + " that cluster by channel, so the link probably lost those packets too, and the PDR is optimistic: the true one is "
            + range
            + "; move the sniffer next to the central");
    return true;
  }

  private void note(int channel, boolean isMissed, boolean isAffected) {
    missedEvents[channel] += isMissed ? 1 : 0;
    affectedEvents += isAffected ? 1 : 0;
    tests.forEach(test -> test.add(channel, isAffected));
  }

  /** The central may try again after any reply but one that acknowledges and ends the event. */
  private static boolean mayGoOnUnseen(List<AirPacket> packets) {
    AirPacket reply = packets.get(packets.size() - 1);
    if (reply.isCentrals() || packets.size() == 1) {
      return !reply.isCentrals();
    }
    AirPacket sent = packets.get(packets.size() - 2);
    return !sent.isCentrals()
        || sent.isCorrupt()
        || reply.isCorrupt()
        || sent.pdu().hasMoreData()
        || reply.pdu().hasMoreData()
        || reply.pdu().nextExpectedSequenceNumber() == sent.pdu().sequenceNumber();
  }
}
