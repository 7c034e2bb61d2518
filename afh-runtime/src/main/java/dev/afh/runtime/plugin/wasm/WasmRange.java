package dev.afh.runtime.plugin.wasm;

import com.dylibso.chicory.runtime.Memory;
import dev.afh.io.settings.SearchRange;
import java.util.function.DoubleFunction;

/** An {@code afh_range}. */
record WasmRange(String key, int flags, double min, double max) {
  static final int ROW_SIZE = 24;

  private static final int FLAGS = 4;
  private static final int MIN = 8;
  private static final int MAX = 16;

  private static final int LOGARITHMIC = 1;
  private static final int INTERNAL = 2;

  static WasmRange read(Sandbox sandbox, int row) {
    Memory memory = sandbox.memory();
    return new WasmRange(
        Names.read(sandbox, row, "a name in .ranges"),
        memory.readInt(row + FLAGS),
        memory.readDouble(row + MIN),
        memory.readDouble(row + MAX));
  }

  /** With its bounds as the setting's type spells them. */
  SearchRange spelled(DoubleFunction<String> spelling) {
    return new SearchRange(
        spelling.apply(min),
        spelling.apply(max),
        (flags & LOGARITHMIC) != 0,
        (flags & INTERNAL) != 0);
  }
}
