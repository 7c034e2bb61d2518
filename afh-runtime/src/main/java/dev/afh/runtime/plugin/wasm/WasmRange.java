package dev.afh.runtime.plugin.wasm;

import dev.afh.io.settings.SearchRange;
import java.util.function.DoubleFunction;

/** An {@code afh_range}, after its name. */
record WasmRange(int flags, double min, double max) {
  static final int ROW_SIZE = 24;

  private static final int LOGARITHMIC = 1;
  private static final int INTERNAL = 2;

  /** With its bounds as the setting's type spells them. */
  SearchRange spelled(DoubleFunction<String> spelling) {
    return new SearchRange(
        spelling.apply(min),
        spelling.apply(max),
        (flags & LOGARITHMIC) != 0,
        (flags & INTERNAL) != 0);
  }
}
