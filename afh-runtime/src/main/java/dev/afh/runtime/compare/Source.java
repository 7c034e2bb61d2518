package dev.afh.runtime.compare;

import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;

/** A scenario or a recording, read once, of which any number of links can make a {@link Case}. */
public sealed interface Source permits LoneSource, SeveralSource {
  /** The case of the links that these keys describe. {@code NAME.key} is one peripheral's. */
  Case on(Mapping linkKeys, Warnings warnings);
}
