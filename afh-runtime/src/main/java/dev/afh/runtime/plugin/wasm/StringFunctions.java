package dev.afh.runtime.plugin.wasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.runtime.WasmRuntimeException;
import java.util.Optional;

/** What {@code wasm/string.h} declares. Each function traps outside the memory. */
final class StringFunctions {
  private StringFunctions() {}

  static int memset(Memory memory, int destination, int value, int count) {
    checkRange(memory, destination, count);
    memory.fill((byte) value, destination, destination + count);
    return destination;
  }

  static int memmove(Memory memory, int destination, int source, int count) {
    checkRange(memory, destination, count);
    checkRange(memory, source, count);
    if (count != 0) {
      memory.copy(destination, source, count);
    }
    return destination;
  }

  static int memcmp(Memory memory, int left, int right, int count) {
    checkRange(memory, left, count);
    checkRange(memory, right, count);
    for (int offset = 0; offset < count; offset++) {
      int difference = (int) (memory.readU8(left + offset) - memory.readU8(right + offset));
      if (difference != 0) {
        return difference;
      }
    }
    return 0;
  }

  static int strnlen(Memory memory, int text, int longest) {
    int length = 0;
    while (length < longest && memory.read(text + length) != 0) {
      length++;
    }
    return length;
  }

  /** A string, cut to so many bytes; empty if it leaves the memory. */
  static Optional<String> read(Memory memory, int text, int longest) {
    try {
      return Optional.of(new String(memory.readBytes(text, strnlen(memory, text, longest)), UTF_8));
    } catch (WasmRuntimeException outside) {
      return Optional.empty();
    }
  }

  /** Traps as an access to the first byte outside the memory would. */
  private static void checkRange(Memory memory, int address, int count) {
    int size = Memory.bytes(memory.pages());
    if (count != 0 && Integer.toUnsignedLong(address) + Integer.toUnsignedLong(count) > size) {
      memory.read(address < 0 ? address : Math.max(address, size));
    }
  }
}
