package dev.afh.runtime.plugin.wasm;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.MapMaker;
import dev.afh.io.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the C functions in a Java stack, where Chicory's compiler knows them only by number. */
public final class FunctionNames {
  private static final int MOST_SHOWN = 3;
  private static final Pattern FRAME = Pattern.compile("(Wasm\\d+_)FuncGroup_\\d+#func_(\\d+)");
  private static final AtomicLong PROGRAMS = new AtomicLong();

  /** A frame of another thread tells only its class's name. An entry goes with its program. */
  private static final Map<String, FunctionNames> BY_CLASS = new MapMaker().weakValues().makeMap();

  private final String className = "Wasm" + PROGRAMS.incrementAndGet() + "_";
  private final IntFunction<String> names;

  FunctionNames(IntFunction<String> names) {
    this.names = names;
    BY_CLASS.put(className, this);
  }

  /** What the program's compiled class must be called. */
  String className() {
    return className;
  }

  /** Such as " in mean(), called from on_event()"; empty if the stack holds no C function. */
  public static String place(StackTraceElement[] stack) {
    String calls =
        Arrays.stream(stack)
            .flatMap(frame -> nameOf(frame).stream())
            .distinct()
            .limit(MOST_SHOWN)
            .collect(joining(", called from "));
    return calls.isEmpty() ? "" : " in " + calls;
  }

  private static Optional<String> nameOf(StackTraceElement frame) {
    Matcher matcher = FRAME.matcher(frame.getClassName() + "#" + frame.getMethodName());
    return matcher.matches()
        ? Optional.ofNullable(BY_CLASS.get(matcher.group(1)))
            .map(known -> Text.printable(known.names.apply(Integer.parseInt(matcher.group(2)))))
        : Optional.empty();
  }
}
