package dev.afh.traces.sniffer;

import dev.afh.io.Warnings;

/**
 * Tells whether a connection's empty packets were filtered out, as people do in Wireshark. What is
 * left then overstates the loss: a lost packet is followed by its retry, and an acknowledged one by
 * nothing. A link that is busy both ways has no empty packets either, but it has its events, with
 * both sides in them.
 */
final class EmptyPackets {
  static final String REMEDY = "save the capture without a display filter";

  private static final int MIN_PACKETS = 20;
  private static final double SOME_MISSING = 0.05;
  private static final double MANY_MISSING = 1.0 / 3;

  private boolean hasEmpty;
  private long packets;
  private long events;
  private long missingEvents;
  private long oneSidedEvents;

  void add(SniffedEvent event) {
    events++;
    missingEvents += event.missing();
    boolean side = event.packets().get(0).isCentrals();
    oneSidedEvents += event.packets().stream().allMatch(one -> one.isCentrals() == side) ? 1 : 0;
    for (AirPacket packet : event.packets()) {
      packets += packet.isCorrupt() ? 0 : 1;
      hasEmpty |= !packet.isCorrupt() && packet.pdu().payloadLength() == 0;
    }
  }

  /** Whether so much was left out that the rest says nothing about loss. */
  boolean areFilteredOut() {
    return hasNone() && missingShare() > MANY_MISSING;
  }

  void report(Warnings caveats) {
    // Data at a steady pace leaves no holes, as it passes for a longer interval.
    if (hasNone() && (missingShare() > SOME_MISSING || 2 * oneSidedEvents > events)) {
      caveats.warn(
          "it has no empty packet, and if a filter left them out, the PDR is wrong; " + REMEDY);
    }
  }

  private boolean hasNone() {
    return !hasEmpty && packets >= MIN_PACKETS;
  }

  private double missingShare() {
    return (double) missingEvents / (events + missingEvents);
  }
}
