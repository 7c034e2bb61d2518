package dev.afh.traces.sniffer;

import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.traces.Fact;
import dev.afh.traces.RecordedEvent;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Samples the central's packets. Of two successive ones, both intact and in the same or adjacent
 * events, the first was acknowledged if the sequence number changed. Any other pair is no sample: a
 * packet that the sniffer got wrong says nothing about what the peripheral heard. Nor does an event
 * that the peripheral may have slept through.
 */
final class AcknowledgementSampler implements LossSampler {
  /** A latency of 1 leaves half of an idle link's events unanswered. */
  private static final double SUSPICIOUS_SILENCE = 0.4;

  private static final int MIN_SILENT_SAMPLES = 20;

  private final Consumer<RecordedEvent> out;
  private final SharedLoss sharedLoss = new SharedLoss();
  private long losses;
  private long sleptEvents;
  private long samplesOfUnknownLatency;
  private long silencesOfUnknownLatency;

  /** An event waits for the next, whose first packet tells the fate of its last. */
  private @Nullable EventTries waiting;

  private @Nullable Try last;

  /** Whether the last try was in the event before, with none missing since. */
  private boolean isLastAdjacent;

  private record Try(
      SniffedEvent event, EventTries tries, boolean isFirst, boolean sequenceNumber) {}

  AcknowledgementSampler(Consumer<RecordedEvent> out) {
    this.out = out;
  }

  @Override
  public void add(SniffedEvent event) {
    sharedLoss.add(event);
    passTo(event);
    EventTries tries = new EventTries(event.recorded());
    for (int i = 0; i < event.packets().size(); i++) {
      AirPacket packet = event.packets().get(i);
      if (packet.isCentrals()) {
        settleLast(event, packet);
        last =
            packet.isCorrupt()
                ? null
                : new Try(event, tries, i == 0, packet.pdu().sequenceNumber());
      }
    }
    passOn();
    waiting = tries;
  }

  @Override
  public boolean finish(Optional<SniffedEvent> following, Consumer<Fact> facts, Warnings caveats) {
    following.ifPresent(this::passTo);
    following.ifPresent(
        event ->
            event.packets().stream()
                .filter(AirPacket::isCentrals)
                .findFirst()
                .ifPresent(packet -> settleLast(event, packet)));
    passOn();
    boolean missesLosses = sharedLoss.report(losses, sleptEvents, facts, caveats);
    if (sleptEvents > 0) {
      caveats.warn(
          "its peripheral has latency and may have slept through "
              + Text.count(sleptEvents, "unanswered event")
              + ", which are no samples, so the PDR is an upper bound; record with latency 0");
    }
    if (silencesOfUnknownLatency >= MIN_SILENT_SAMPLES
        && silencesOfUnknownLatency > SUSPICIOUS_SILENCE * samplesOfUnknownLatency) {
      caveats.warn(
          "its peripheral's latency is unknown, and "
              + Text.count(silencesOfUnknownLatency, "unanswered event")
              + " count as loss, though it may have slept; capture from the connection request on, and give the sniffer the key");
    }
    return missesLosses;
  }

  private void passTo(SniffedEvent event) {
    isLastAdjacent = last != null && last.tries == waiting && event.missing() == 0;
  }

  private void passOn() {
    if (waiting != null) {
      out.accept(waiting.toEvent());
    }
  }

  private void settleLast(SniffedEvent event, AirPacket next) {
    if (last == null
        || next.isCorrupt()
        || !(isLastAdjacent || last.event.counter() == event.counter())) {
      return;
    }
    boolean isAcknowledged = next.pdu().sequenceNumber() != last.sequenceNumber;
    boolean isSilent = !isAcknowledged && last.event.packets().size() == 1;
    if (isSilent && last.event.latency().orElse(0) > 0) {
      sleptEvents++;
      return;
    }
    last.tries.count(last.isFirst, isAcknowledged);
    losses += isAcknowledged ? 0 : 1;
    if (last.event.latency().isEmpty()) {
      samplesOfUnknownLatency++;
      silencesOfUnknownLatency += isSilent ? 1 : 0;
    }
  }
}
