package dev.afh.link;

/**
 * Tells a peripheral's sleep from loss, by what a host can know: the peripheral latency, and in
 * which events nothing was received. Silence is a loss only where the peripheral was due to wake.
 * After that it may have heard the central, lost its answer and gone back to sleep.
 */
public final class PeripheralSilence {
  private int silentEvents;

  /** Notes an event, and returns whether the peripheral may have slept through it. */
  public boolean mayBeSleep(boolean isSilent, int peripheralLatency) {
    silentEvents = isSilent && silentEvents < peripheralLatency ? silentEvents + 1 : 0;
    return silentEvents > 0;
  }

  /**
   * Starts counting again, after new parameters or missing reports. The peripheral may have just
   * been awake, and so has its whole latency before it.
   */
  public void restart() {
    silentEvents = 0;
  }
}
