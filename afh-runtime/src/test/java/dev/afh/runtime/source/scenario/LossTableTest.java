package dev.afh.runtime.source.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.io.Input;
import dev.afh.io.Place;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossTableTest {
  private static final String TABLE =
      IntStream.range(0, 37)
              .mapToObj(channel -> ",ch" + channel)
              .collect(joining("", "time_s", "\n"))
          + ("0" + ",0".repeat(37) + "\n")
          + ("900" + ",0.5".repeat(37) + "\n")
          + ("1800" + ",0.85".repeat(37));

  /** The table lasts 45 minutes with its last row, and 30 without. */
  @ParameterizedTest
  @CsvSource({
    "0, 45, ",
    "1, 45, cut short",
    "2, 30, cut off",
    "3, 45, cut short",
    "4, 30, cut off",
    "23, 30, cut off"
  })
  void aLastRowWithoutALineEndIsKeptUnlessItIsCut(int lostCharacters, int minutes, String warning) {
    List<String> warnings = new ArrayList<>();
    Scenario table =
        Input.read(
            Place.named("table"),
            new ByteArrayInputStream(
                TABLE.substring(0, TABLE.length() - lostCharacters).getBytes(UTF_8)),
            input ->
                LossTable.read(input, LossTable.findHeader(input).orElseThrow(), warnings::add));
    assertThat(table.duration()).hasMinutes(minutes);
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains("table:4", warning);
    }
  }
}
