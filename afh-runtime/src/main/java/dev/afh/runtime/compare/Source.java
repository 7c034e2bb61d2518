package dev.afh.runtime.compare;

import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;

/** A scenario or a recording, read once, of which any number of links can make a {@link Case}. */
public sealed interface Source permits ScenarioSource, RecordingSource {
  /** The case of the link that these keys describe. */
  Case on(Mapping linkKeys, Warnings warnings);
}
