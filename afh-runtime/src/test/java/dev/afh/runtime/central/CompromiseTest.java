package dev.afh.runtime.central;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.link.Floor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CompromiseTest {
  private static ChannelMap anyOf(ChannelMap channels, Random random) {
    return ChannelMap.of(
        Arrays.stream(channels.channels()).filter(unused -> random.nextInt(4) > 0).toArray());
  }

  @Test
  void itKeepsTheMaskAndTheFloorIsFairAndSettles() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      ChannelMap allowed = anyOf(ChannelMap.ALL, random);
      Floor floor = new Floor(2 + random.nextInt(12));
      List<ChannelMap> objections =
          Stream.generate(() -> allowed.minus(anyOf(anyOf(allowed, random), random)))
              .limit(2 + random.nextInt(63))
              .toList();
      Compromise compromise = new Compromise(allowed, floor, objections.size());
      objections.forEach(objected -> compromise.add(objected.bits(), true));
      ChannelMap map = compromise.widen(ChannelMap.NONE, anyOf(allowed, random));
      assertThat(map.minus(allowed)).isEqualTo(ChannelMap.NONE);
      assertThat(map.size()).isGreaterThanOrEqualTo(floor.channels());
      for (ChannelMap objected : objections) {
        assertThat(objected.intersection(map).size() * allowed.size())
            .isLessThanOrEqualTo(objected.size() * map.size());
      }
      for (int again = 0; again < 5; again++) {
        map = compromise.widen(ChannelMap.NONE, map);
      }
      assertThat(compromise.widen(ChannelMap.NONE, map)).as("no endless updates").isEqualTo(map);
    }
  }
}
