package dev.afh.firmware.emulator;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.link.SimulatedLink;
import java.time.Duration;
import java.util.Optional;

/** The air around a virtual board. Time starts at the first connection, and never goes back. */
public interface Radio {
  /** Starts a connection whose first event is at the given time. */
  SimulatedLink connect(long timeMicros, Duration interval, ChannelMap map);

  EnergySurvey survey(long timeMicros);

  /** Why its packets cannot be sent at this interval; empty if they can. */
  default Optional<String> whyNot(Duration interval) {
    return Optional.empty();
  }
}
