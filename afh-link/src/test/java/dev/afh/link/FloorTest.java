package dev.afh.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloorTest {
  @ParameterizedTest
  @CsvSource({
    "0-9, 0-36, 20-30, 0-9",
    "3, 0-36, 20-30, '3,20-24'",
    "3, 0-21, 20-30, '0-3,20-21'",
    "none, 7-9, 20-30, 7-9"
  })
  void aMapIsFilledFromTheCandidatesWithThoseLastSentFirst(
      String map, String candidates, String sent, String filled) {
    assertThat(
            new Floor(6)
                .fill(ChannelMap.parse(map), ChannelMap.parse(candidates), ChannelMap.parse(sent))
                .toRanges())
        .isEqualTo(filled);
  }
}
