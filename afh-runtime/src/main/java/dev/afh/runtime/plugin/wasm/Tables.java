package dev.afh.runtime.plugin.wasm;

import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/**
 * Reads a policy's tables of settings, ranges, choices, presets and counters. Each row starts with
 * a name, which users type in flags, and a null name ends the table. A null table has no rows.
 */
final class Tables {
  private static final Pattern NAME = Pattern.compile("\\w[\\w-]{0,63}");
  private static final int MOST_ROWS = 1000;

  private Tables() {}

  /** The rows by name, in their order. The reader gets the name, and the members after it. */
  static <T> Map<String, T> read(
      Sandbox sandbox,
      int table,
      int rowSize,
      String what,
      BiFunction<String, ByteBuffer, T> reader) {
    List<Map.Entry<String, T>> rows = new ArrayList<>();
    for (int row = table; table != 0 && sandbox.memory().readInt(row) != 0; row += rowSize) {
      if (rows.size() == MOST_ROWS) {
        throw new PolicyFailure(
            what + " has more than " + MOST_ROWS + " rows; is its end missing?");
      }
      ByteBuffer members =
          ByteBuffer.wrap(sandbox.memory().readBytes(row, rowSize)).order(ByteOrder.LITTLE_ENDIAN);
      String name = name(sandbox, members.getInt(), "a name in " + what);
      rows.add(Map.entry(name, reader.apply(name, members)));
    }
    Map<String, T> byName = new LinkedHashMap<>();
    for (Map.Entry<String, T> row : rows) {
      if (byName.put(row.getKey(), row.getValue()) != null) {
        throw new PolicyFailure(row.getKey() + " is in " + what + " twice; keep one");
      }
    }
    return byName;
  }

  /** A table of names alone. */
  static List<String> names(Sandbox sandbox, int table, String what) {
    return List.copyOf(read(sandbox, table, Integer.BYTES, what, (name, rest) -> name).keySet());
  }

  private static String name(Sandbox sandbox, int address, String what) {
    String name = sandbox.text(address, what);
    if (!NAME.matcher(name).matches()) {
      throw new PolicyFailure(
          what
              + " is "
              + Text.quote(name)
              + "; use up to 64 letters, digits, '-' and '_', and end each table as afh.h says");
    }
    return name;
  }
}
