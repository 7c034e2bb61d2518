package dev.afh.firmware.host;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActiveMapTest {
  private static final ChannelMap LOW = ChannelMap.range(0, 19);
  private static final ChannelMap HIGH = ChannelMap.range(10, 29);
  private static final Map<Character, Integer> CHANNELS = Map.of('l', 5, '.', 15, 'h', 25);

  private final ActiveMap active = new ActiveMap(LOW);
  private long counter;

  /** A letter is a channel that only that map has, and a dot one of both. Returns the maps. */
  private String hop(String channels) {
    return channels
        .chars()
        .mapToObj(
            letter -> active.at(++counter, CHANNELS.get((char) letter)).equals(LOW) ? "L" : "H")
        .collect(joining());
  }

  @ParameterizedTest
  @CsvSource({
    "no sign,            0, ........,       LLLLLLHH",
    "early,              0, ...h....,       LLLHHHHH",
    "an event late,      0, ......l..,      LLLLLLLHH",
    "late and then seen, 0, .......l..,     LLLLLLHLHH",
    "latency,            4, ............,   LLLLLLLLLLHH",
    "never applied,      0, lllllllllllllllllllllllll, LLLLLLLLLLLLLLLLLLLLLLLHH"
  })
  void theChannelsShowTheInstant(String what, int latency, String channels, String maps) {
    active.expect(HIGH, counter, latency, 1);
    assertThat(hop(channels)).as(what).isEqualTo(maps);
    assertThat(active.isUpdating()).isFalse();
  }

  @Test
  void aControllerIsTakenToBeAsLateAsItWasLastSeenToBe() {
    active.expect(HIGH, counter, 0, 1);
    hop("......lll.");
    active.expect(LOW, counter, 0, 1);
    assertThat(hop("..........")).isEqualTo("HHHHHHHHHL");
    active.expect(HIGH, counter, 0, 1);
    hop("......h");
    active.expect(LOW, counter, 0, 1);
    assertThat(hop(".......")).isEqualTo("HHHHHHL");
  }

  @Test
  void anUnknownMapIsContradictedByNoChannel() {
    active.expect(ChannelMap.NONE, 0, 0, 1);
    assertThat(active.at(7, 5)).isEqualTo(ChannelMap.NONE);
    active.expect(HIGH, 7, 0, 1);
    assertThat(active.at(8, 25)).isEqualTo(ChannelMap.NONE);
  }
}
