package dev.afh.traces.sniffer;

import dev.afh.link.ConnectionTiming;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A connection's timing, as a request or an update announces it.
 *
 * @param latency how many events in a row the peripheral may sleep through
 * @param timeoutMicros the supervision timeout, if it is one that the interval and latency allow
 */
record AnnouncedParameters(long intervalMicros, int latency, OptionalLong timeoutMicros) {
  private static final long TIMEOUT_UNIT_MICROS = 10_000;

  /** Empty if no link could run at the interval. */
  static Optional<AnnouncedParameters> of(long intervalMicros, int latency, int timeoutUnits) {
    long timeout = timeoutUnits * TIMEOUT_UNIT_MICROS;
    boolean isAllowed = timeout > 2L * (1 + latency) * intervalMicros;
    return ConnectionTiming.isInterval(intervalMicros)
        ? Optional.of(
            new AnnouncedParameters(
                intervalMicros,
                latency,
                isAllowed ? OptionalLong.of(timeout) : OptionalLong.empty()))
        : Optional.empty();
  }
}
