package dev.afh.traces.sniffer;

import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.DropCause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Finds how a sniffed connection ends. Events wait here until a sequence number changes. If none
 * does again, the central was calling a peripheral that had gone, which is no loss of a channel.
 */
final class LinkEnd {
  /** Fewer unanswered events at the end of a capture may be ordinary loss. */
  private static final int MIN_CALLS = 6;

  /** The sniffer may miss the last calls. */
  private static final double MIN_SHARE_OF_TIMEOUT = 0.75;

  private static final double MAX_SHARE_OF_TIMEOUT = 1.25;

  /** Stands in for an unknown supervision timeout. Few links have a shorter one. */
  private static final long SHORT_TIMEOUT_MICROS = 400_000;

  private static final long USUAL_TIMEOUT_MICROS = 4_000_000;

  /** Over twice what the shortest interval fits into the longest timeout. */
  private static final int MAX_WAITING_PACKETS = 200_000;

  private final LossSampler sampler;
  private final List<SniffedEvent> waiting = new ArrayList<>();
  private final Map<Boolean, Boolean> sequenceNumberBySide = new HashMap<>();
  private int waitingPackets;
  private boolean hasPeripheral;
  private long lastPassedMicros;
  private int longestSilence;

  /**
   * The end of a connection.
   *
   * @param firstCall the first of the events that were left out, in which the central called alone
   * @param drop why the link dropped, if it did
   * @param delay from the last event that was passed on until the end
   */
  record Ending(Optional<SniffedEvent> firstCall, Optional<DropCause> drop, Duration delay) {}

  LinkEnd(LossSampler sampler) {
    this.sampler = sampler;
  }

  void add(SniffedEvent event) {
    boolean hasProgress = false;
    for (AirPacket packet : event.packets()) {
      if (!packet.isCorrupt()) {
        boolean number = packet.pdu().sequenceNumber();
        Boolean before = sequenceNumberBySide.put(packet.isCentrals(), number);
        hasProgress |= before != null && before != number;
      }
    }
    hasPeripheral |= hasProgress || event.hasIntactReply();
    if (hasProgress
        || event.missing() > SniffedEvent.MAX_SHORT_HOLE
        || waitingPackets > MAX_WAITING_PACKETS) {
      longestSilence = Math.max(longestSilence, waiting.size());
      if (hasPeripheral) {
        waiting.forEach(this::passOn);
      }
      waiting.clear();
      waitingPackets = 0;
    }
    waiting.add(event);
    waitingPackets += event.packets().size();
  }

  /** Whether anything showed that there was a peripheral. */
  boolean hasPeripheral() {
    return hasPeripheral;
  }

  /**
   * Passes on the events that are samples.
   *
   * @param nowMicros how far the sniffer's capture has come
   */
  Ending finish(
      long nowMicros, Optional<ControlPackets.Termination> termination, Warnings caveats) {
    if (waiting.isEmpty() || !hasPeripheral) {
      return new Ending(Optional.empty(), Optional.empty(), Duration.ZERO);
    }
    int answered = waiting.size();
    while (answered > 0 && !waiting.get(answered - 1).hasIntactReply()) {
      answered--;
    }
    List<SniffedEvent> calls = waiting.subList(answered, waiting.size());
    SniffedEvent last = waiting.get(waiting.size() - 1);
    long endMicros = last.timeMicros() + last.intervalMicros();
    boolean hasTimedOut = hasTimedOut(endMicros, last.timeoutMicros(), calls.size());
    int usualSilence = last.latency().isPresent() ? last.latency().getAsInt() + 1 : longestSilence;
    boolean isAlone = calls.size() >= Math.max(MIN_CALLS, 2 * usualSilence);
    List<SniffedEvent> leftOut = hasTimedOut || isAlone ? calls : List.of();
    waiting.subList(0, waiting.size() - leftOut.size()).forEach(this::passOn);

    // The link may take an event or two to acknowledge its LL_TERMINATE_IND.
    Optional<ControlPackets.Termination> closing =
        termination.filter(sent -> sent.counter() >= waiting.get(0).counter() - 2);
    boolean hasGivenUp =
        isAlone
            && (nowMicros > endMicros + MIN_CALLS * last.intervalMicros()
                || (last.timeoutMicros().isEmpty()
                    && endMicros - calls.get(0).timeMicros() >= SHORT_TIMEOUT_MICROS));
    Optional<DropCause> cause =
        closing.isPresent()
            ? closing.get().cause()
            : Optional.of(DropCause.SUPERVISION_TIMEOUT).filter(any -> hasTimedOut || hasGivenUp);
    if (cause.isEmpty() && closing.isEmpty()) {
      reportDoubt(leftOut.size(), nowMicros - endMicros, last, caveats);
    }
    Duration delay = Durations.ofMicros(Math.max(0, endMicros - lastPassedMicros));
    return new Ending(leftOut.stream().findFirst(), cause, delay);
  }

  /** Of an end that is neither a drop nor on purpose, so far as the capture shows. */
  private static void reportDoubt(
      int callsAlone, long microsAfter, SniffedEvent last, Warnings caveats) {
    if (callsAlone > 0) {
      caveats.warn(
          "it ends while the central calls alone, before the supervision timeout, so the link may have dropped; those "
              + Text.count(callsAlone, "event")
              + " are left out");
    } else if (microsAfter > last.timeoutMicros().orElse(USUAL_TIMEOUT_MICROS)) {
      caveats.warn(
          "the connection's packets stop without an LL_TERMINATE_IND while the capture goes on, so the central may have vanished and the link dropped, or else the sniffer lost it");
    }
  }

  /** A peripheral that goes on answering beyond the timeout is only short of buffers. */
  private boolean hasTimedOut(long endMicros, OptionalLong timeoutMicros, int calls) {
    if (timeoutMicros.isEmpty() || waiting.size() < 2) {
      return false;
    }
    double share = (double) (endMicros - waiting.get(0).timeMicros()) / timeoutMicros.getAsLong();
    return share >= MIN_SHARE_OF_TIMEOUT && (calls >= MIN_CALLS || share <= MAX_SHARE_OF_TIMEOUT);
  }

  private void passOn(SniffedEvent event) {
    sampler.add(event);
    lastPassedMicros = event.timeMicros();
  }
}
