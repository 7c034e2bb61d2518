package org.example.afh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CooldownPolicyTest {
  private final CooldownPolicy policy = new CooldownPolicy();
  private final LinkContext link =
      new LinkContext(6, ChannelMap.ALL, Duration.ofMillis(20), Duration.ZERO, new Random(1));
  private final ChannelSelector selector = policy.start(policy.defaults(), link);

  private ChannelMap send(int second, int channel, int acknowledged) {
    return selector.onEvent(
        new ConnectionEvent(channel, second * 1_000_000L, 1, acknowledged, ChannelMap.ALL));
  }

  @Test
  void aChannelRestsForThirtySecondsAfterALoss() {
    assertEquals(ChannelMap.ALL.without(5), send(0, 5, 0));
    assertEquals(ChannelMap.ALL.without(5), send(29, 9, 1));
    assertEquals(ChannelMap.ALL, send(30, 9, 1));
  }
}
