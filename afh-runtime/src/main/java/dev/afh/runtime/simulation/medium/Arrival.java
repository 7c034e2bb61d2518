package dev.afh.runtime.simulation.medium;

/** How a packet reaches its receiver, from best to worst. */
public enum Arrival {
  INTACT,
  /** The receiver found the access address, and the CRC failed. */
  CORRUPT,
  /** The receiver never found the access address, and timed out. */
  MISSED;

  Arrival orWorse(Arrival other) {
    return other.compareTo(this) > 0 ? other : this;
  }
}
