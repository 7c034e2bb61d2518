package dev.afh.runtime.plugin.wasm;

import com.google.common.base.Ascii;
import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** What all the connections of one policy log. It can neither flood a terminal nor steer it. */
final class PolicyLog {
  private static final int MOST_LINES = 1000;

  private final String id;
  private final Warnings warnings;
  private final AtomicLong lines = new AtomicLong();

  PolicyLog(String id, Warnings warnings) {
    this.id = id;
    this.warnings = warnings;
  }

  void add(long timeMicros, Supplier<String> text) {
    // Reading first spares the threads of a sweep a fight over the counter.
    long line = lines.get() > MOST_LINES ? Long.MAX_VALUE : lines.incrementAndGet();
    if (line <= MOST_LINES) {
      String shown = Ascii.truncate(text.get().stripTrailing(), Printf.LONGEST, "...");
      String time = Durations.format(Durations.ofMicros(timeMicros));
      warnings.log(id + " at " + time + ": " + Text.printable(shown));
    } else if (line == MOST_LINES + 1) {
      warnings.warn(
          id + " has logged " + Text.count(MOST_LINES, "line") + "; the rest are left out");
    }
  }
}
