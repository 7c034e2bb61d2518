package dev.afh.runtime.simulation.packet;

import dev.afh.runtime.settings.Phy;

/**
 * The charge that the peripheral's radio draws, from the nRF52840's data sheet: at 3 V with the
 * DC/DC converter, 0 dBm and the fast ramp-up. Milliamperes times microseconds are nanocoulombs.
 */
final class RadioCharge {
  private static final double TRANSMIT_MA = 4.8;
  private static final double RECEIVE_1M_MA = 4.6;
  private static final double RECEIVE_2M_MA = 5.2;
  private static final double TRANSMIT_RAMP_MA = 5.2;
  private static final double RECEIVE_RAMP_MA = 3.7;
  private static final int RAMP_MICROS = 40;

  private final Phy phy;
  private long transmissions;
  private long transmitMicros;
  private long receptions;
  private long receiveMicros;

  RadioCharge(Phy phy) {
    this.phy = phy;
  }

  void transmit(int micros) {
    transmissions++;
    transmitMicros += micros;
  }

  void receive(int micros) {
    receptions++;
    receiveMicros += micros;
  }

  /** The receiver stays on until an access address would have ended. */
  void timeOut() {
    receive(phy.addressMicros());
  }

  double nanocoulombs() {
    return RAMP_MICROS * (transmissions * TRANSMIT_RAMP_MA + receptions * RECEIVE_RAMP_MA)
        + transmitMicros * TRANSMIT_MA
        + receiveMicros * (phy == Phy.LE_2M ? RECEIVE_2M_MA : RECEIVE_1M_MA);
  }
}
