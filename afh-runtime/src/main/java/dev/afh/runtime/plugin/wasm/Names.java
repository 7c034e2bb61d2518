package dev.afh.runtime.plugin.wasm;

import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of a policy's settings, choices, presets and counters, which users type in flags. */
final class Names {
  private static final Pattern NAME = Pattern.compile("\\w[\\w-]{0,63}");

  private Names() {}

  /** The name that the pointer at an address leads to. */
  static String read(Sandbox sandbox, int pointer, String what) {
    String name = sandbox.text(sandbox.memory().readInt(pointer), what);
    if (!NAME.matcher(name).matches()) {
      throw new PolicyFailure(
          what
              + " is "
              + Text.quote(name)
              + "; use up to 64 letters, digits, '-' and '_', and end each table as afh.h says");
    }
    return name;
  }

  /** An array of names that ends with a null. */
  static List<String> list(Sandbox sandbox, int array, String what) {
    List<String> names =
        sandbox.rows(array, Integer.BYTES, what, row -> read(sandbox, row, "a name in " + what));
    checkDistinct(names, what);
    return names;
  }

  static void checkDistinct(List<String> names, String what) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new PolicyFailure(name + " is in " + what + " twice; keep one");
      }
    }
  }
}
