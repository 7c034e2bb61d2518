package dev.afh.traces;

import dev.afh.io.Place;
import dev.afh.io.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Faults that may happen on many lines. Each heading is reported once, with its first case. */
final class RepeatedWarnings {
  private final Map<String, Cases> byHeading = new LinkedHashMap<>();

  private static final class Cases {
    private final String first;
    private long count;

    Cases(Place at, String detail) {
      first = (at.line() > 0 ? "line " + at.line() + ": " : "") + detail;
    }
  }

  void add(String heading, long count, Place at, Supplier<String> detail) {
    byHeading.computeIfAbsent(heading, unused -> new Cases(at, detail.get())).count += count;
  }

  List<String> messages() {
    return byHeading.entrySet().stream()
        .map(
            entry ->
                Text.format(
                    "%s: %,d; first, %s",
                    entry.getKey(), entry.getValue().count, entry.getValue().first))
        .toList();
  }
}
