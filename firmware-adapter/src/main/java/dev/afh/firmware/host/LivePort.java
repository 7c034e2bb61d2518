package dev.afh.firmware.host;

import dev.afh.link.MapPort;

/** A controller whose connections run by themselves, and share one channel map. */
public interface LivePort extends MapPort, AutoCloseable {
  /**
   * What went wrong on the wire.
   *
   * @param droppedPackets advertising reports and ACL data for which a queue had no room
   * @param excessNaks reports with more NAKs than intact packets
   */
  record Health(long noiseBytes, long malformedEvents, long droppedPackets, long excessNaks) {}

  void start();

  /** Complete once the port is closed. */
  Health health();

  /** Gives the controller back as it was found. */
  @Override
  void close();

  /** Link time: 0 at the first report. While no link is up, it follows the wall clock. */
  long timeMicros();

  /** The links go on while a slow policy works through old events. */
  @Override
  default long presentMicros(long eventMicros) {
    return Math.max(eventMicros, timeMicros());
  }
}
