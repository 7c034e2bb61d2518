package dev.afh.runtime.simulation.packet;

/** Which events the peripheral sleeps through (Vol 6, Part B, 4.5.1). */
final class PeripheralLatency {
  private final int latency;
  private int eventsToSleep;

  PeripheralLatency(int latency) {
    this.latency = latency;
  }

  /** Whether the peripheral listens in the next event. Data of its own wakes it. */
  boolean wakes(boolean hasData) {
    eventsToSleep = hasData ? 0 : eventsToSleep;
    if (eventsToSleep == 0) {
      return true;
    }
    eventsToSleep--;
    return false;
  }

  /** After an event with an intact packet, and nothing more to wait for. */
  void sleep() {
    eventsToSleep = latency;
  }
}
