package dev.afh.runtime.simulation.packet;

import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.medium.Arrival;
import dev.afh.runtime.simulation.medium.Medium;

/** A packet of the central and the peripheral's answer, one such pair after another. */
final class Exchange {
  private final Medium medium;
  private final Sender central;
  private final Sender peripheral;
  private final RadioCharge charge;

  private Arrival atPeripheral = Arrival.MISSED;
  private long endMicros;

  Exchange(Medium medium, Sender central, Sender peripheral, RadioCharge charge) {
    this.medium = medium;
    this.central = central;
    this.peripheral = peripheral;
    this.charge = charge;
  }

  /** A peripheral answers whenever it finds the access address, even if the CRC then fails. */
  Outcome run(long startMicros, long breakMicros, boolean isPeripheralListening) {
    int packetMicros = central.send(startMicros);
    long packetEnd = startMicros + packetMicros;
    atPeripheral =
        isPeripheralListening && packetEnd <= breakMicros
            ? medium.send(startMicros, packetMicros, PacketSettings.Role.PERIPHERAL)
            : Arrival.MISSED;
    if (atPeripheral == Arrival.MISSED) {
      if (isPeripheralListening) {
        charge.timeOut();
      }
      return packetEnd + Phy.INTER_FRAME_SPACE_MICROS > breakMicros ? Outcome.CUT : Outcome.TIMEOUT;
    }
    charge.receive(packetMicros);
    if (atPeripheral == Arrival.INTACT) {
      central.arrive(packetEnd);
      peripheral.readAcknowledgement(packetEnd);
    }
    return answer(packetEnd + Phy.INTER_FRAME_SPACE_MICROS, breakMicros);
  }

  /** How the central's last packet reached the peripheral. */
  Arrival atPeripheral() {
    return atPeripheral;
  }

  /** When the next exchange can start, if the last one had an answer. */
  long endMicros() {
    return endMicros;
  }

  private Outcome answer(long startMicros, long breakMicros) {
    int answerMicros = peripheral.send(startMicros);
    long answerEnd = startMicros + answerMicros;
    charge.transmit(answerMicros);
    endMicros = answerEnd + Phy.INTER_FRAME_SPACE_MICROS;
    if (answerEnd > breakMicros) {
      return Outcome.CUT;
    }
    return switch (medium.send(startMicros, answerMicros, PacketSettings.Role.CENTRAL)) {
      case MISSED -> Outcome.TIMEOUT;
      case CORRUPT -> Outcome.CRC_ERROR;
      case INTACT -> {
        peripheral.arrive(answerEnd);
        yield central.readAcknowledgement(answerEnd) ? Outcome.ACKNOWLEDGED : Outcome.NAK;
      }
    };
  }
}
