package dev.afh.runtime.plugin.wasm;

import static java.util.Objects.requireNonNull;

import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Machine;
import com.dylibso.chicory.runtime.Memory;
import dev.afh.runtime.central.PolicyFailure;
import java.util.EnumMap;
import java.util.Map;

/** One instance of a program, with a memory of its own. For one thread at a time. */
final class Sandbox {
  /** That of C's most demanding type. */
  static final int ALIGNMENT = 16;

  private static final int LONGEST_TEXT = 1000;

  private final Machine machine;
  private final Memory memory;
  private final Map<Export, Integer> functions = new EnumMap<>(Export.class);
  private int reservedFrom;

  Sandbox(Instance instance, WasmProgram program) {
    machine = instance.getMachine();
    memory = instance.memory();
    reservedFrom = Memory.bytes(memory.initialPages());
    for (Export export : Export.values()) {
      functions.put(export, program.indexOf(export));
    }
  }

  Memory memory() {
    return memory;
  }

  /** Takes from the spare bytes, last first: so many, and less than {@link #ALIGNMENT} more. */
  int reserve(int size) {
    reservedFrom = (reservedFrom - size) & -ALIGNMENT;
    return reservedFrom;
  }

  /** Puts a copy in the spare bytes. */
  int place(byte[] bytes) {
    int address = reserve(bytes.length);
    memory.write(address, bytes);
    return address;
  }

  /**
   * Returns the function's result, or 0 if it has none.
   *
   * @throws PolicyFailure if it traps, or the thread is interrupted
   */
  long call(Export export, long... arguments) {
    try {
      long[] results = machine.call(requireNonNull(functions.get(export)), arguments);
      return results == null || results.length == 0 ? 0 : results[0];
    } catch (RuntimeException e) {
      throw Traps.failure(e);
    }
  }

  /** The string at an address, which messages call {@code what}. */
  String text(int address, String what) {
    if (address == 0) {
      throw new PolicyFailure(what + " is null; give it a string");
    }
    return StringFunctions.read(memory, address, LONGEST_TEXT)
        .orElseThrow(
            () ->
                new PolicyFailure(what + " points outside the policy's memory; give it a string"));
  }
}
