package dev.afh.noafh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NoAfhPolicyTest {
  @Test
  void keepsTheAllowedChannelsThroughTotalLoss() {
    ChannelMap allowed = ChannelMap.parse("11-36");
    NoAfhPolicy policy = new NoAfhPolicy();
    ChannelSelector selector =
        policy.start(
            policy.defaults(),
            new LinkContext(6, allowed, Duration.ofMillis(20), Duration.ZERO, new Random(1)));

    for (int event = 0; event < 100; event++) {
      assertThat(selector.onEvent(new ConnectionEvent(11, event * 20_000L, 1, 0, allowed)))
          .isEqualTo(allowed);
    }
  }
}
