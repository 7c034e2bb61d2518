package dev.afh.runtime.plugin.wasm;

import static com.dylibso.chicory.wasm.types.ValType.I32;
import static com.dylibso.chicory.wasm.types.ValType.I64;

import com.dylibso.chicory.wasm.types.FunctionType;
import com.dylibso.chicory.wasm.types.ValType;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The functions that {@code AFH_EXPORT} defines. */
enum Export {
  DESCRIBE(0, I32),
  CHECK(1, I32),
  START(3),
  ON_EVENT(2, I64),
  ON_SURVEY(2),
  COUNTER(2, I64),
  ON_PARAMETERS(2),
  ON_END(1),
  REQUIRED_FOR(1, I32),
  ON_HANG_UP(1, I32);

  @SuppressWarnings("ImmutableEnumChecker") // Its lists are copies that nothing changes.
  private final FunctionType type;

  Export(int parameters, ValType... result) {
    type = FunctionType.of(Collections.nCopies(parameters, I32), List.of(result));
  }

  /** Whether version 1 of afh.h lacks it. */
  boolean isOfVersion2() {
    return compareTo(ON_PARAMETERS) >= 0;
  }

  String symbol() {
    return "afh_" + name().toLowerCase(Locale.ROOT);
  }

  FunctionType type() {
    return type;
  }
}
