package dev.afh.runtime.metrics;

/**
 * What only the packet model knows of a run.
 *
 * @param spanMicros the time that was simulated, with the link up or down
 * @param deliveredPackets data packets that reached the other end
 * @param droppedPackets data packets that never will. Those still queued are in neither count
 * @param radioNanocoulombs the charge that the peripheral's radio drew
 */
public record PacketCounts(
    long spanMicros,
    int payloadBytes,
    long deliveredPackets,
    long droppedPackets,
    LatencyHistogram latencies,
    double radioNanocoulombs) {
  double spanMillis() {
    return spanMicros / 1000.0;
  }
}
