package dev.afh.runtime.source.scenario;

import static dev.afh.runtime.source.scenario.InterfererKeys.is;
import static dev.afh.runtime.source.scenario.InterfererKeys.length;

import dev.afh.api.Durations;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Values;
import java.time.Duration;

/** Reads when an interferer acts. */
record ScheduleYaml(Mapping keys, ClockChoice clock) {
  /** The interferer that is always on, at its times. */
  Interferer apply(Interferer always) {
    return scheduled(clock.drive(pulsed(swelling(always))));
  }

  private Interferer swelling(Interferer interferer) {
    if (!keys.has("swell_every")) {
      return interferer;
    }
    clock.addCycle(length(keys, "swell_every"));
    return new Fading(interferer, length(keys, "swell_every"));
  }

  private Interferer pulsed(Interferer interferer) {
    if (!keys.has("on_for") && !keys.has("off_for") && !keys.has("timing")) {
      return interferer;
    }
    boolean isRandom = is(keys, "timing", "regular", "random");
    long onMicros = length(keys, "on_for");
    long offMicros = length(keys, "off_for");
    if (isRandom) {
      clock.addCycle(onMicros + offMicros);
      return new Bursty(interferer, onMicros, offMicros);
    }
    clock.addPulse(onMicros, offMicros);
    return new Pulsed(interferer, onMicros, offMicros);
  }

  private Interferer scheduled(Interferer interferer) {
    long from =
        keys.find("from")
            .map(node -> Values.duration(node, Duration.ZERO, Scenario.MAX_DURATION))
            .map(Durations::micros)
            .orElse(0L);
    long until = keys.has("until") ? length(keys, "until") : Interferer.NEVER;
    if (until <= from) {
      throw keys.require("until").mismatch("later than 'from'");
    }
    return new Scheduled(interferer, from, until);
  }
}
