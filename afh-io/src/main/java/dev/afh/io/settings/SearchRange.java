package dev.afh.io.settings;

import dev.afh.api.Range;

/** A setting's {@link Range}, or its twin in C. The bounds are as a flag spells them. */
public record SearchRange(String min, String max, boolean isLogarithmic, boolean isInternal) {
  static SearchRange of(Range range) {
    return new SearchRange(range.min(), range.max(), range.logarithmic(), range.internal());
  }
}
