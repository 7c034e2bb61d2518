package dev.afh.firmware.host;

import static java.util.Collections.nCopies;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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
    active.expect(HIGH, counter, latency, 1, false);
    assertThat(hop(channels)).as(what).isEqualTo(maps);
    assertThat(active.isUpdating()).isFalse();
  }

  @Test
  void aControllerIsTakenToBeAsLateAsItWasLastSeenToBe() {
    active.expect(HIGH, counter, 0, 1, false);
    hop("......lll.");
    active.expect(LOW, counter, 0, 1, false);
    assertThat(hop("..........")).isEqualTo("HHHHHHHHHL");
    active.expect(HIGH, counter, 0, 1, false);
    hop("......h");
    active.expect(LOW, counter, 0, 1, false);
    assertThat(hop(".......")).isEqualTo("HHHHHHL");
  }

  /** Three maps arrive during one update, of which each alone has a channel from 31 to 33. */
  private void fallBehind() {
    for (int channel = 31; channel <= 33; channel++) {
      active.expect(ChannelMap.of(15, channel), counter, 0, 1, true);
      active.at(++counter, 15);
    }
  }

  @Test
  void aLinkThatFallsBehindGoesOnWithTheNewestMap() {
    fallBehind();
    assertThat(
            LongStream.rangeClosed(4, 14)
                .mapToObj(event -> active.at(event, 15))
                .map(ChannelMap::toRanges))
        .containsExactlyElementsOf(
            Stream.of(nCopies(3, "0-19"), nCopies(7, "15,31"), nCopies(1, "15,33"))
                .flatMap(List::stream)
                .toList());
    assertThat(active.isUpdating()).isFalse();
  }

  @Test
  void aMapThatALoneLinkHasNotBegunGivesWayOnceAnotherLinkHasJoined() {
    active.expect(ChannelMap.of(15, 31), counter, 0, 1, false);
    active.expect(HIGH, counter, 0, 1, true);
    assertThat(active.at(7, 15)).isEqualTo(HIGH);
  }

  @Test
  void aControllerMayWorkThroughEveryMapButNotForEver() {
    fallBehind();
    while (++counter < 30) {
      int channel = counter < 7 ? 5 : 30 + (int) Math.min(counter / 7, 3);
      assertThat(active.at(counter, channel).channels()).contains(channel);
    }
    assertThat(active.at(counter, 36).channels()).as("in no map").containsExactly(15, 33);
    assertThat(active.at(100, 32).channels()).containsExactly(15, 33);
  }

  @Test
  void anUnknownMapIsContradictedByNoChannel() {
    active.expect(ChannelMap.NONE, 0, 0, 1, false);
    assertThat(active.at(7, 5)).isEqualTo(ChannelMap.NONE);
    active.expect(HIGH, 7, 0, 1, false);
    assertThat(active.at(8, 25)).isEqualTo(ChannelMap.NONE);
  }
}
