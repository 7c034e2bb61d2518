package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Fields;
import dev.afh.link.ConnectionTiming;

/** The parameters of a connection, in HCI's units: 1.25 ms, events and 10 ms. */
record RequestedParameters(int interval, int latency, int timeout) {

  /** Reads them from a command, refusing what the specification does not allow. */
  static RequestedParameters read(Fields fields) {
    int minInterval = fields.twoOctets();
    RequestedParameters parameters =
        new RequestedParameters(fields.twoOctets(), fields.twoOctets(), fields.twoOctets());
    Refusal.invalidIf(
        minInterval < 6 || minInterval > parameters.interval || parameters.interval > 3200,
        "the interval must be from 7.5 ms to 4 s");
    Refusal.invalidIf(parameters.latency > 499, "the latency must be 499 at most");
    Refusal.invalidIf(
        parameters.timeout < 10 || parameters.timeout > 3200,
        "the supervision timeout must be from 100 ms to 32 s");
    Refusal.invalidIf(
        parameters.timeoutMicros() <= 2L * (1 + parameters.latency) * parameters.intervalMicros(),
        "the supervision timeout must be above 2 × (1 + latency) intervals");
    return parameters;
  }

  long intervalMicros() {
    return interval * ConnectionTiming.INTERVAL_UNIT_MICROS;
  }

  long timeoutMicros() {
    return timeout * Commands.TIMEOUT_UNIT_MICROS;
  }

  Bytes appendTo(Bytes fields) {
    return fields.twoOctets(interval).twoOctets(latency).twoOctets(timeout);
  }
}
