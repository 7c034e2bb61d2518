package dev.afh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelMapTest {
  @Test
  void theWireFormatIsLeastSignificantFirstAndTheTextMostSignificantFirst() {
    byte[] wire = HexFormat.of().parseHex("ff07c0ff1f");
    ChannelMap map = ChannelMap.fromBytes(wire);
    assertThat(map.toRanges()).isEqualTo("0-10,22-36");
    assertThat(map).hasToString("1fffc007ff");
    assertThat(map.toBytes()).isEqualTo(wire);
  }

  @Test
  void everyFormReadsBack() {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      ChannelMap map = new ChannelMap(i < 3 ? i : random.nextLong() & ChannelMap.ALL.bits());
      assertThat(ChannelMap.parse(map.toString())).isEqualTo(map);
      assertThat(ChannelMap.parse(map.toRanges())).isEqualTo(map);
      assertThat(ChannelMap.fromBytes(map.toBytes())).isEqualTo(map);
      assertThat(ChannelMap.of(map.channels())).isEqualTo(map);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"e000000000", "2000000003", "37", "5-3", "0-37", "", "1,,2", "1fffffff", "-1"})
  void refusesTextThatIsNoMap(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> ChannelMap.parse(text));
  }

  @Test
  void refusesReservedBitsOnTheWire() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ChannelMap.fromBytes(HexFormat.of().parseHex("00000000e0")))
        .withMessageContaining("above channel 36");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 37, 64})
  void anIndexDoesNotWrapAroundTheLong(int channel) {
    assertThatIllegalArgumentException().isThrownBy(() -> ChannelMap.ALL.without(channel));
  }

  @Test
  void combinesAsSetsDo() {
    ChannelMap low = ChannelMap.range(0, 5);
    ChannelMap high = ChannelMap.range(4, 9);
    assertThat(low.union(high).toRanges()).isEqualTo("0-9");
    assertThat(low.intersection(high).toRanges()).isEqualTo("4-5");
    assertThat(low.minus(high).with(36).without(0).toRanges()).isEqualTo("1-3,36");
    assertThat(low.containsAll(high)).isFalse();
    assertThat(low.containsAll(ChannelMap.of(0, 5))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0, 2404", "10, 2424", "11, 2428", "36, 2478"})
  void frequenciesSkipTheAdvertisingChannel(int channel, int frequencyMhz) {
    assertThat(ChannelMap.frequencyMhz(channel)).isEqualTo(frequencyMhz);
  }
}
