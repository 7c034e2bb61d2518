package dev.afh.io.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.api.Require;
import dev.afh.io.ChannelMapBytes;
import dev.afh.io.Input;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordBinderTest {
  enum Mode {
    SLOW,
    VERY_FAST
  }

  record Inner(int depth, boolean enabled) {}

  record Settings(
      int windowSize,
      double rate,
      Duration holdTime,
      Mode mode,
      List<Integer> items,
      ChannelMap channels,
      Inner inner,
      Optional<String> note) {
    Settings {
      Require.between("window_size", windowSize, 1, 64);
      Require.between("rate", rate, 0, 1);
    }
  }

  private static final Settings DEFAULTS =
      new Settings(
          15,
          0.5,
          Duration.ofSeconds(2),
          Mode.SLOW,
          List.of(),
          ChannelMap.ALL,
          new Inner(1, true),
          Optional.empty());

  private static Settings bind(String yaml) {
    return RecordBinder.override(DEFAULTS, yaml(yaml));
  }

  private static Mapping yaml(String text) {
    return Input.read(
        Place.named("test.yaml"),
        new ByteArrayInputStream(text.getBytes(UTF_8)),
        input -> Yaml.read(input, "the file", Assertions::fail));
  }

  @Test
  void overridesKeyByKey() {
    assertThat(
            bind(
                "{hold_time: 7.5ms, mode: very_fast, items: [1, 2], channels: [1, 4-5], inner: {depth: 3}, note: hi}"))
        .isEqualTo(
            new Settings(
                15,
                0.5,
                Duration.ofNanos(7_500_000),
                Mode.VERY_FAST,
                List.of(1, 2),
                ChannelMap.of(1, 4, 5),
                new Inner(3, true),
                Optional.of("hi")));
  }

  @Test
  void aMapsBytesAreInWireOrderWhateverYamlMakesOfThem() {
    ChannelMap map = ChannelMap.parse("0-10,22-36");
    assertThat(
            List.of(
                ChannelMapBytes.toC(map),
                "{ff, 07, c0, ff, 1f}",
                "[0xff, 0x07, 0xc0, 0xff, 0x1f]",
                "ff 07 c0 ff 1f",
                "ff:07:c0:ff:1f"))
        .allSatisfy(text -> assertThat(bind("channels: " + text).channels()).isEqualTo(map));
    assertThat(bind("channels: 10:00:00:00:01").channels()).isEqualTo(ChannelMap.of(4, 32));
    assertThat(bind("channels: [10, 11, 12, 13, 14]").channels())
        .isEqualTo(ChannelMap.range(10, 14));
  }

  @Test
  void leadingZerosAreNotOctal() {
    assertThat(bind("window_size: 010").windowSize()).isEqualTo(10);
    assertThat(bind("channels: 0000000600").channels()).isEqualTo(ChannelMap.of(9, 10));
  }

  @Test
  void aNoBreakSpaceIsABlank() {
    assertThat(bind("inner:\n\u00A0\u00A0depth:\u00A04").inner().depth()).isEqualTo(4);
  }

  @Test
  void aliasesAreExpanded() {
    assertThat(bind("window_size: &w 7\nitems: [*w, *w]").items()).containsExactly(7, 7);
    assertThat(bind("channels: [&a [&b 1, *b], &c [*a, 2]]\nitems: *a").items())
        .containsExactly(1, 1);
    Mapping nested = yaml("a: &a 1\nb: &b [*a, 2]\nc: &c [*b, 3]\nd: *c");
    assertThat(Values.channels(nested.require("d"))).isEqualTo(ChannelMap.of(1, 2, 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      window_size: 2.9       | window_size must be a whole number, not '2.9'
      window_size:           | window_size must be a whole number, not empty
      window_size: [1]       | window_size must be a whole number, not a list
      window_size: 99        | window_size must be from 1 to 64, not 99
      window_size: 9999999999 | window_size must be a whole number from
      windowSize: 3          | unknown key 'windowSize'; did you mean 'window_size'?
      rate: .nan             | rate must be a number
      rate: 0,5              | rate must be a number
      hold_time: 20          | hold_time: '20' is no duration; write a number and a unit
      mode: fast             | unknown mode 'fast'; did you mean 'very_fast'? Choose from: slow, very_fast
      channels: e000000000   | channels: map e000000000 sets bits above channel 36
      inner: 3               | inner must be a mapping
      note: again            | duplicate key 'note', first on line 1
      rate: *missing         | not valid YAML
      rate: a: b             | not valid YAML
      """)
  void namesFileLineAndWhatIsAllowed(String line, String message) {
    assertThatThrownBy(() -> bind("note: first\n" + line + "\nitems: []\n"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.yaml:2: " + message);
  }

  @Test
  void ofTwoBadValuesTheOneInTheMessageIsBlamed() {
    assertThatThrownBy(() -> bind("window_size: 0\nrate: 7"))
        .hasMessageStartingWith("test.yaml:1: window_size");
  }

  @Test
  void refusesASecondDocument() {
    assertThatThrownBy(() -> bind("rate: 1\n---\nrate: 0"))
        .hasMessageStartingWith("test.yaml:3: a second YAML document");
  }

  @Test
  void refusesRunawayNestingAndAliases() {
    assertThatThrownBy(() -> bind("items: " + "[".repeat(5000))).isInstanceOf(InputException.class);
    StringBuilder bomb = new StringBuilder("a0: &a0 [1, 1]\n");
    for (int level = 1; level < 30; level++) {
      bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(level, level, level - 1, level - 1));
    }
    assertThatThrownBy(() -> bind(bomb.toString()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("200,000 values");
  }
}
