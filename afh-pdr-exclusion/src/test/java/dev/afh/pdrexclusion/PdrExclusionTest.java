package dev.afh.pdrexclusion;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PdrExclusionTest {
  private static final ChannelMap FOUR = ChannelMap.range(0, 3);

  private static ChannelSelector start(
      PdrExclusionSettings settings, ChannelMap allowed, int floor) {
    return new PdrExclusionPolicy()
        .start(
            settings,
            new LinkContext(floor, allowed, Duration.ofMillis(20), Duration.ZERO, new Random(1)));
  }

  private static ChannelMap send(
      ChannelSelector selector, int channel, int transmitted, int acknowledged) {
    return selector.onEvent(
        new ConnectionEvent(channel, 0, transmitted, acknowledged, ChannelMap.ALL));
  }

  @Test
  void excludesOnTheSecondLossWithinThirtyPackets() {
    ChannelSelector selector = start(PdrExclusionSettings.PAPER, ChannelMap.ALL, 6);
    assertThat(send(selector, 7, 1, 0)).isEqualTo(ChannelMap.ALL);
    assertThat(send(selector, 7, 29, 28)).isEqualTo(ChannelMap.ALL.without(7));
  }

  @Test
  void forgetsALossAfterThirtyPackets() {
    ChannelSelector selector = start(PdrExclusionSettings.PAPER, ChannelMap.ALL, 6);
    send(selector, 7, 1, 0);
    assertThat(send(selector, 7, 30, 29)).isEqualTo(ChannelMap.ALL);
  }

  @Test
  void nineteenOfTwentyIsNotBelowTheThreshold() {
    assertThat(send(start(PdrExclusionSettings.DCOSS, ChannelMap.ALL, 6), 7, 1, 0))
        .isEqualTo(ChannelMap.ALL);
  }

  @Test
  void belowTheFloorAllAllowedChannelsReturnAndOnlyTheyAreCleared() {
    ChannelSelector selector = start(PdrExclusionSettings.PAPER, FOUR, 3);
    send(selector, 3, 1, 0);
    assertThat(send(selector, 0, 2, 0)).isEqualTo(ChannelMap.range(1, 3));
    assertThat(send(selector, 1, 2, 0)).isEqualTo(FOUR);
    assertThat(selector.counters()).isEqualTo(Map.of("resets", 1L));

    assertThat(send(selector, 0, 1, 0)).isEqualTo(FOUR);
    assertThat(send(selector, 1, 1, 0)).isEqualTo(FOUR);
    assertThat(send(selector, 3, 1, 0))
        .as("channel 3 kept its earlier loss")
        .isEqualTo(FOUR.without(3));
  }

  @Test
  void theDcossPresetClearsEveryChannel() {
    ChannelSelector selector = start(PdrExclusionSettings.DCOSS, FOUR, 3);
    send(selector, 3, 1, 0);
    send(selector, 0, 2, 0);
    send(selector, 1, 2, 0);
    assertThat(send(selector, 3, 1, 0)).isEqualTo(FOUR);
  }
}
