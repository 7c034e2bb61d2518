package dev.afh.runtime.source.scenario;

import dev.afh.api.Durations;
import dev.afh.runtime.settings.LinkSettings;

/**
 * Decides from an interferer's periods whether it is {@link FreeRunning}. Slow ones are a schedule
 * that events sample well, so they keep the times that the scenario states. All periods of one
 * interferer share a clock, so that it can hop in step with its pulses.
 */
final class ClockChoice {
  private static final long LONGEST_INTERVAL_MICROS = Durations.micros(LinkSettings.MAX_INTERVAL);

  /** A shorter stretch holds so few events that it matters where they fall. */
  private static final long SHORT_STRETCH_MICROS = 1_000_000;

  private long maxDelayMicros;

  /** A cycle that may fit between two events. */
  void addCycle(long cycleMicros) {
    if (cycleMicros <= LONGEST_INTERVAL_MICROS) {
      allowDelay(cycleMicros);
    }
  }

  void addPulse(long onMicros, long offMicros) {
    addCycle(onMicros + offMicros);
    if (Math.min(onMicros, offMicros) < SHORT_STRETCH_MICROS) {
      allowDelay(onMicros + offMicros);
    }
  }

  /** The order of hops is shuffled, so only their edges can lock to the events. */
  void addDwell(long dwellMicros) {
    if (dwellMicros < SHORT_STRETCH_MICROS) {
      allowDelay(dwellMicros);
    }
  }

  Interferer drive(Interferer interferer) {
    return maxDelayMicros == 0 ? interferer : new FreeRunning(interferer, maxDelayMicros);
  }

  private void allowDelay(long periodMicros) {
    maxDelayMicros = Math.max(maxDelayMicros, Math.min(periodMicros, LONGEST_INTERVAL_MICROS));
  }
}
