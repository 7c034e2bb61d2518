package dev.afh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "7.5ms, 7500, 7.5ms",
    "0s, 0, 0s",
    "90 s, 90000000, 90s",
    "10min, 600000000, 10m",
    "1.5h, 5400000000, 90m",
    "24h, 86400000000, 1d",
    "1us, 1, 0.001ms",
    ".5s, 500000, 500ms"
  })
  void readsAndWrites(String text, long micros, String written) {
    assertThat(Durations.micros(Durations.parse(text))).isEqualTo(micros);
    assertThat(Durations.format(Durations.ofMicros(micros))).isEqualTo(written);
    assertThat(Durations.parse(written)).isEqualTo(Durations.parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"20", "ms", "1,5s", "0.5us", "999999999999d", "1e3s", "2 weeks"})
  void refusesWhatItWouldHaveToGuess(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Durations.parse(text))
        .withMessageContaining(text);
  }
}
