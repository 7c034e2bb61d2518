package dev.afh.firmware.hci;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts what goes wrong on the wire. The counts are complete once the port is closed.
 *
 * @param noiseBytes those that were no part of a packet
 * @param droppedPackets advertising reports and ACL data for which a queue had no room
 * @param excessNaks reports with more NAKs than intact packets
 */
public record WireFaults(
    AtomicLong noiseBytes,
    AtomicLong malformedEvents,
    AtomicLong droppedPackets,
    AtomicLong excessNaks) {
  public WireFaults() {
    this(new AtomicLong(), new AtomicLong(), new AtomicLong(), new AtomicLong());
  }
}
