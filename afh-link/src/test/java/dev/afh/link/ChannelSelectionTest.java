package dev.afh.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelSelectionTest {
  private static final ChannelSelection.Algorithm2 SAMPLE =
      ChannelSelection.Algorithm2.forAccessAddress(0x8E89BED6);

  /**
   * The Core Specification's sample data (Vol 6, Part C, 3.1 and 3.2); the last three are Zephyr's.
   */
  @ParameterizedTest
  @CsvSource({
    "ffffffff1f, 0, 56857, 25",
    "ffffffff1f, 1, 1685, 20",
    "ffffffff1f, 2, 38301, 6",
    "ffffffff1f, 3, 27475, 21",
    "0006e0001e, 6, 10975, 23",
    "0006e0001e, 7, 5490, 9",
    "0006e0001e, 8, 46970, 34",
    "0600000000, 11, 8628, 1",
    "0600000000, 12, 34748, 2",
    "0600000000, 13, 22072, 1"
  })
  void algorithm2MeetsTheSampleDataAlsoAfterTheCounterWraps(
      String wire, int counter, int number, int channel) {
    ChannelMap map = ChannelMap.fromBytes(HexFormat.of().parseHex(wire));
    assertThat(SAMPLE.channelIdentifier()).isEqualTo(0x305F);
    assertThat(SAMPLE.number(counter)).isEqualTo(number);
    assertThat(SAMPLE.channel(counter, map, map.channels())).isEqualTo(channel);
    assertThat(SAMPLE.channel(counter + 3 * 65_536L, map, map.channels())).isEqualTo(channel);
  }

  @Test
  void algorithm1RemapsOntoASparseMap() {
    ChannelMap map = ChannelMap.parse("9,10,21-23,33-36");
    // Unmapped 7, 14, 21, 28, 35, 5: the unused ones become entries 7, 5, 1 and 5 of the nine.
    assertThat(
            IntStream.range(0, 6)
                .map(
                    event ->
                        new ChannelSelection.Algorithm1(7).channel(event, map, map.channels())))
        .containsExactly(35, 33, 21, 10, 35, 33);
  }

  @Test
  void algorithm1KeepsSteppingAcrossTheCountersWrap() {
    int unmapped = 0;
    for (int event = 0; event < 66_000; event++) {
      unmapped = (unmapped + 16) % 37;
      if (event > 65_500) {
        assertThat(
                new ChannelSelection.Algorithm1(16)
                    .channel(event, ChannelMap.ALL, ChannelMap.ALL.channels()))
            .isEqualTo(unmapped);
      }
    }
  }
}
