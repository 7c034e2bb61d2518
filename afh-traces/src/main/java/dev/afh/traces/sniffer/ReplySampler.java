package dev.afh.traces.sniffer;

import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.traces.Fact;
import dev.afh.traces.RecordedEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Samples the peripheral's replies, for a capture that lacks the central's packets, as one made by
 * the central itself does. A reply acknowledges a packet if its NESN differs from the last reply's.
 * If replies are missing or corrupt between the two, and NESN has still moved on only once, the
 * tries between were lost. If it is back where it was, the link went on and the recorder missed
 * one.
 */
final class ReplySampler implements LossSampler {
  /** With more tries of unknown fate for each sample, the PDR is noticeably optimistic. */
  private static final double MAX_UNKNOWN_SHARE = 0.02;

  private final Consumer<RecordedEvent> out;

  /** The events since the last intact reply, and their tries that had none. */
  private final List<Waiting> waiting = new ArrayList<>();

  private final List<Try> unanswered = new ArrayList<>();
  private @Nullable AirPacket lastReply;
  private boolean hasGap;
  private long samples;
  private long unknownTries;
  private long singleLosses;
  private long singleMisses;

  private record Waiting(EventTries tries, boolean isInCapture) {}

  private record Try(EventTries tries, boolean isFirst) {}

  ReplySampler(Consumer<RecordedEvent> out) {
    this.out = out;
  }

  /** Whether a connection's first packets are nearly all the peripheral's. */
  static boolean fits(List<AirPacket> packets) {
    List<AirPacket> intact = packets.stream().filter(packet -> !packet.isCorrupt()).toList();
    long fromCentral = intact.stream().filter(AirPacket::seemsCentrals).count();
    return 5 * fromCentral < intact.size();
  }

  @Override
  public void add(SniffedEvent event) {
    // A peripheral with latency may be silent on purpose.
    boolean mustAnswer = event.latency().orElse(1) == 0;
    if (mustAnswer
        && event.missing() == event.missed().size()
        && unanswered.size() <= SniffedEvent.MAX_SHORT_HOLE) {
      event.missed().forEach(missed -> unanswered.add(new Try(enqueue(missed, false), true)));
    } else if (event.missing() > 0 || unanswered.size() > SniffedEvent.MAX_SHORT_HOLE) {
      giveUp(event.missing());
    }
    EventTries tries = enqueue(event.recorded(), true);
    List<AirPacket> replies = event.packets().stream().filter(one -> !one.isCentrals()).toList();
    if (replies.isEmpty() && mustAnswer) {
      unanswered.add(new Try(tries, true));
    } else if (replies.isEmpty()) {
      giveUp(1);
    }
    for (int i = 0; i < replies.size(); i++) {
      if (replies.get(i).isCorrupt()) {
        unanswered.add(new Try(tries, i == 0));
      } else {
        settle(new Try(tries, i == 0), replies.get(i));
      }
    }
    if (unanswered.isEmpty()) {
      passOn();
    }
  }

  @Override
  public boolean finish(Optional<SniffedEvent> following, Consumer<Fact> facts, Warnings caveats) {
    passOn();
    boolean missesLosses = unknownTries > MAX_UNKNOWN_SHARE * samples;
    caveats.warn(
        "it lacks the central's packets, as when the central itself made it, so the loss is taken from the peripheral's replies, and an event that the central skipped or a sniffer missed may count as lost"
            + (missesLosses
                ? Text.format(
                    "; the fate of %,d tries without a reply is unknown, so the PDR may be too high",
                    unknownTries)
                : ""));
    return missesLosses;
  }

  private EventTries enqueue(RecordedEvent event, boolean isInCapture) {
    EventTries tries = new EventTries(event);
    waiting.add(new Waiting(tries, isInCapture));
    return tries;
  }

  private void giveUp(long furtherTries) {
    unknownTries += unanswered.size() + furtherTries;
    unanswered.clear();
    hasGap = true;
  }

  private void settle(Try answered, AirPacket reply) {
    boolean hasMoved =
        lastReply != null
            && reply.pdu().nextExpectedSequenceNumber()
                != lastReply.pdu().nextExpectedSequenceNumber();
    if (lastReply != null && unanswered.size() == 1 && !hasGap) {
      singleLosses += hasMoved ? 1 : 0;
      singleMisses += hasMoved ? 0 : 1;
    }
    // One bit cannot tell two losses from two misses, so the single ones show which are usual.
    boolean areLost = unanswered.size() == 1 || 4 * singleMisses <= singleLosses;
    if (hasMoved || (lastReply != null && unanswered.isEmpty() && !hasGap)) {
      count(answered, hasMoved);
    }
    if (hasMoved && areLost && !hasGap) {
      unanswered.forEach(lost -> count(lost, false));
    } else {
      unknownTries += unanswered.size();
    }
    unanswered.clear();
    hasGap = false;
    lastReply = reply;
  }

  private void count(Try sample, boolean isAcknowledged) {
    sample.tries.count(sample.isFirst, isAcknowledged);
    samples++;
  }

  private void passOn() {
    for (Waiting one : waiting) {
      RecordedEvent event = one.tries.toEvent();
      if (one.isInCapture || event.transmitted() > 0) {
        out.accept(event);
      }
    }
    waiting.clear();
  }
}
