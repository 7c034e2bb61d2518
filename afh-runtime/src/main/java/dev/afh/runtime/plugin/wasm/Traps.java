package dev.afh.runtime.plugin.wasm;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in C's terms what stopped a WebAssembly program, and where. */
final class Traps {
  private static final int LONGEST_DETAIL = 120;
  private static final Pattern ADDRESS = Pattern.compile("access address: (-?\\d+)");

  private Traps() {}

  static PolicyFailure failure(RuntimeException trap) {
    Throwable cause = Throwables.getRootCause(trap);
    return new PolicyFailure(
        problem(cause).replace("@", FunctionNames.place(cause.getStackTrace())));
  }

  /** A library's own words, on one short line. */
  private static String detail(Throwable thrown) {
    String message =
        Objects.requireNonNullElse(thrown.getMessage(), thrown.getClass().getSimpleName());
    return Ascii.truncate(message.lines().findFirst().orElse(""), LONGEST_DETAIL, "...");
  }

  /** With "@" where the functions go. */
  private static String problem(Throwable cause) {
    String detail = detail(cause);
    Matcher address = ADDRESS.matcher(detail);
    if (cause instanceof StackOverflowError) {
      return "stack overflow@; look for a recursion without end";
    } else if (address.find()) {
      return outside(Integer.parseInt(address.group(1)));
    } else if (detail.contains("unreachable")) {
      return "trap@; it reached __builtin_trap(), or code whose behaviour is undefined";
    } else if (detail.matches("(undefined|uninitialized) element.*|indirect call.*")) {
      return "call through a null or wrong function pointer@";
    }
    return detail + "@";
  }

  /** With --stack-first, the stack grows down to address 0, and then wraps around. */
  private static String outside(int address) {
    String access = Text.format("access outside its memory, at 0x%08x,@", address);
    return address < 0 && address >= -WasmProgram.MAX_BYTES
        ? "stack overflow, or another "
            + access
            + "; use less stack, or raise the linker's stack-size"
        : access + "; check its indices and pointers";
  }
}
