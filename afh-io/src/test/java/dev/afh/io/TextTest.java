package dev.afh.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void onlyInvisibleCharactersAreSpelledOut() {
    int[] codePoints = {0x1B, 0x85, 0x202E, 0x2028, 0x2029, 0xE0001, '$', '\\', 0xB5, 0x1F4E1};

    assertThat(Text.printable(new String(codePoints, 0, codePoints.length)))
        .isEqualTo("\\u001b\\u0085\\u202e\\u2028\\u2029\\ue0001$\\" + new String(codePoints, 8, 2));
  }

  @Test
  void dotsStandOnlyForItemsThatAreLeftOut() {
    assertThat(Text.firstOf(List.of(1, 2), 2)).isEqualTo("1, 2");
    assertThat(Text.firstOf(List.of(1, 2, 3), 2)).isEqualTo("1, 2, ...");
  }
}
