package dev.afh.runtime.compare;

import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.simulation.Environment;

/** A source with one link. */
sealed interface LoneSource extends Source permits ScenarioSource, RecordingSource {
  Environment environment();

  /** As {@link #on}, but an interval among the keys holds even on a recording. */
  default Case onInterval(Mapping linkKeys, Warnings warnings) {
    return on(linkKeys, warnings);
  }
}
