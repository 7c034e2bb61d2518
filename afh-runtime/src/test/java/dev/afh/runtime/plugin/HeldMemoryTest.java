package dev.afh.runtime.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HeldMemoryTest {
  private static final int MILLION = 1_000_000;

  record Holder(Object small, Object large) {}

  private static HeldMemory of(Object large) {
    return new HeldMemory(List.of(), List.of(new Holder("small", large)));
  }

  static Stream<Object> aMillionBytes() {
    List<Object> cycle = new ArrayList<>();
    cycle.add(new Holder(cycle, new int[MILLION / 4]));
    return Stream.of(
            new long[MILLION / 8],
            "x".repeat(MILLION),
            new HashMap<>(Map.of(1, Optional.of(new byte[MILLION]))),
            new ArrayList<>(Collections.nCopies(100, new byte[MILLION])),
            cycle)
        .map(large -> new Holder("", large));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("aMillionBytes")
  void anObjectCountsOnceHoweverItIsReached(Object large) {
    assertThat(of(large).bytes()).isBetween((long) MILLION, MILLION + 1000L);
    assertThat(of(large).largestHolder()).endsWith("Holder.large");
  }
}
