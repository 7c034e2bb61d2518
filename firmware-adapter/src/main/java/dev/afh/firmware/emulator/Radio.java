package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.link.SimulatedLink;
import java.time.Duration;
import java.util.Optional;

/**
 * The air around a virtual board, whose peripherals are counted from 0. Time starts at the first
 * connection, and never goes back.
 */
public interface Radio {
  /**
   * A link's place on a radio that it shares.
   *
   * @param offsetMicros of its anchor points, from the multiples of its interval
   */
  record Booking(long offsetMicros, long reservedMicros) {}

  /** Starts a connection whose first event is at the given time. */
  SimulatedLink connect(int peripheral, long timeMicros, Duration interval, ChannelMap map);

  EnergySurvey survey(long timeMicros);

  /** Empty where links are never in each other's way. */
  default Optional<Booking> booking(int peripheral, Duration interval) {
    return Optional.empty();
  }

  /** Why a peripheral's packets cannot be sent at this interval; empty if they can. */
  default Optional<String> whyNot(int peripheral, Duration interval) {
    return Optional.empty();
  }
}
